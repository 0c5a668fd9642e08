import { router } from '../../procedures';

export const eligibilityRouter = router({});
