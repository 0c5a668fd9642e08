import { router } from '../procedures';

export const recoveryRouter = router({});
