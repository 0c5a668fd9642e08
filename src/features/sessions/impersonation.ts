import { AppError } from '@/platform/errors';
import { clearCookie } from '@/platform/http/cookies';
import { canonicalLink } from '@/platform/http/urls';
import type { Visitor } from '@/platform/http/visitor';
import type { Services } from '@/platform/services';
import { impersonationCookie } from './cookie';
import { clearDeadCookie } from './held';
import type { LiveSession } from './live-session';
import { endImpersonations } from './revoke';

/** The only mutations, and routes that are not reads, open to an impersonation. A new one is closed until named. */
const OPEN_TO_IMPERSONATORS: readonly string[] = [
  'auth.endImpersonation',
  'auth.logout',
  'portalDomain.createSession',
  '/api/client-portal/domain-session',
];

/** `action` is a mutation's or a route's path. */
export async function refuseImpersonator(
  { findSession }: { findSession(): Promise<LiveSession | null> },
  action: string,
): Promise<void> {
  if (OPEN_TO_IMPERSONATORS.includes(action) || !(await findSession())?.actor) return;
  throw new AppError('FORBIDDEN', { message: 'errors.impersonation.readOnly', reason: 'impersonating' });
}

/** The console's page about the person whom the admin was seeing the portal as. */
export function wayBack({ config }: Services, { userId }: LiveSession): string {
  return canonicalLink(config, `/admin/people/${encodeURIComponent(userId)}`);
}

/** Works on either host, and leaves any other session alone. Leaving twice is no error. */
export async function leaveImpersonation(
  services: Services,
  visitor: Visitor,
  headers: Headers,
  session: LiveSession | null,
): Promise<{ redirectTo: string }> {
  if (session?.actor) await endImpersonations(services, visitor, session, 'left');
  if (visitor.onCanonicalHost) clearCookie(headers, impersonationCookie(services.config));
  else await clearDeadCookie(services, visitor, headers);
  return {
    redirectTo: session?.actor ? wayBack(services, session) : canonicalLink(services.config, '/admin'),
  };
}
