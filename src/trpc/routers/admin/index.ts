import { router } from '../../procedures';
import { apiKeysRouter } from './api-keys';
import { eligibilityRouter } from './eligibility';
import { importsRouter } from './imports';
import { integrationsRouter } from './integrations';
import { webhooksRouter } from './webhooks';

export const adminRouter = router({
  apiKeys: apiKeysRouter,
  eligibility: eligibilityRouter,
  imports: importsRouter,
  integrations: integrationsRouter,
  webhooks: webhooksRouter,
});
