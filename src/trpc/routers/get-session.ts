import { ok, sessionProcedure } from '../procedures';

/** On its own, so that the outer server can answer it without loading every router. */
export const getSession = sessionProcedure.query(({ ctx: { session } }) =>
  ok({ user: session.user, tenant: session.tenant, expiresAt: session.expiresAt }),
);
