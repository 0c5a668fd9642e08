import { router } from './procedures';
import { accountRouter } from './routers/account';
import { adminRouter } from './routers/admin';
import { authRouter } from './routers/auth';
import { connectedAppsRouter } from './routers/connected-apps';
import { ownersConnectionsRouter } from './routers/connections';
import { operatorRouter } from './routers/operator';
import { organizationsRouter } from './routers/organizations';
import { portalDomainRouter } from './routers/portal-domain';
import { recoveryRouter } from './routers/recovery';

export const appRouter = router({
  auth: authRouter,
  account: accountRouter,
  connectedApps: connectedAppsRouter,
  recovery: recoveryRouter,
  organizations: organizationsRouter,
  connections: ownersConnectionsRouter,
  portalDomain: portalDomainRouter,
  admin: adminRouter,
  operator: operatorRouter,
});

export type AppRouter = typeof appRouter;
