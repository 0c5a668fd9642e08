import { router } from '../../procedures';

export const integrationsRouter = router({});
