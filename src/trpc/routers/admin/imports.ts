import { router } from '../../procedures';

export const importsRouter = router({});
