import { router } from '../procedures';

export const domainSettingsRouter = router({});
