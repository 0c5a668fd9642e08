import { router } from '../../procedures';

export const apiKeysRouter = router({});
