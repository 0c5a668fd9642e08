import { router } from '../../procedures';

export const webhooksRouter = router({});
