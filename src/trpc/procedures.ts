import { initTRPC } from '@trpc/server';
import { getAccount } from '@/features/accounts/accounts';
import { refuseImpersonator } from '@/features/sessions/impersonation';
import { assertRecentSignIn } from '@/features/sessions/live-session';
import { localeOfRequest } from '@/features/sessions/request-locale';
import type { Caller } from '@/journeys/self-service/caller';
import { chooseLocale } from '@/messages/locales';
import { AppError } from '@/platform/errors';
import { assertCanonicalHost, assertOwnOrigin } from '@/platform/http/origin';
import { withoutRefusedNulls } from '@/platform/null-inputs';
import { noteRefusal } from '@/platform/refusals';
import type { Context } from './context';
import { Refusal, shapeOf, unwrap } from './errors';
import { assertPageAccount } from './page-account';
import { transformer } from './transformer';

const t = initTRPC.context<Context>().create({
  transformer,
  errorFormatter: ({ error, path, ctx }) =>
    shapeOf(
      error instanceof Refusal ? error : new Refusal(unwrap(error), chooseLocale(ctx?.visitor ?? {})),
      path,
    ),
});

export const { router } = t;

export interface Success<Data> {
  success: true;
  data: Data;
}

/** The envelope of every result. */
export async function ok<Data>(data: Data | Promise<Data>): Promise<Success<Data>> {
  return { success: true, data: await data };
}

/** Open to anyone, on either host. */
export const publicProcedure = t.procedure
  .use(async ({ ctx, next, getRawInput }) => {
    const result = await next();
    if (result.ok) return result;
    const error = await noteRefusal(ctx, unwrap(result.error));
    if (error.appCode === 'UNAVAILABLE') throw new Refusal(error, chooseLocale(ctx.visitor));
    const session = await ctx.findSession().catch(() => null);
    const input = (await getRawInput().catch(() => null)) as { tenant?: unknown } | null;
    throw new Refusal(error, await localeOfRequest(ctx.services, ctx.visitor, session, input?.tenant));
  })
  .use(async ({ ctx, next, path, type, getRawInput }) => {
    assertOwnOrigin(ctx.services.config, ctx.requestHeaders, ctx.visitor);
    await assertPageAccount(ctx);
    if (type !== 'query') await refuseImpersonator(ctx, path);
    const schemas = ctx.schemasOf?.(path) ?? [];
    return next({
      getRawInput: async () =>
        schemas.reduce((input, schema) => withoutRefusedNulls(schema, input), await getRawInput()),
    });
  });

/** Takes a credential, so the canonical host only. */
export const credentialProcedure = publicProcedure.use(({ ctx, next }) => {
  assertCanonicalHost(ctx.visitor);
  return next();
});

/** Signed in, on either host. */
export const sessionProcedure = publicProcedure.use(async ({ ctx, next }) => {
  const session = await ctx.findSession();
  if (!session) throw new AppError('UNAUTHORIZED');
  return next({ ctx: { session } });
});

/** Signed in on the canonical host. A vanity host's cookie cannot change the account behind it. */
export const accountProcedure = sessionProcedure.use(
  async ({ ctx: { services, visitor, session }, next }) => {
    assertCanonicalHost(visitor);
    const caller: Caller = { visitor, session, account: await getAccount(services, session) };
    return next({ ctx: { caller } });
  },
);

/** Also needs a sign-in or re-authentication in the last ten minutes. */
export const sensitiveProcedure = accountProcedure.use(({ ctx, next }) => {
  assertRecentSignIn(ctx.services, ctx.session);
  return next();
});
