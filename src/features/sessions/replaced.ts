import type { UserKey } from '@/features/accounts/accounts';
import type { Visitor } from '@/platform/http/visitor';
import type { Services } from '@/platform/services';
import { openClaims, sessionCookie } from './cookie';
import { endSessions } from './revoke';

/**
 * A new sign-in overwrites the browser's cookie, and a copy of the old one must not live on. Another account's
 * session stays: the same person may still be using it on that tenant's vanity host.
 */
export async function endReplacedSession(tx: Services, visitor: Visitor, key: UserKey): Promise<void> {
  const cookie = visitor.cookies[sessionCookie(tx.config).name];
  const claims = cookie ? await openClaims(tx.config, cookie) : null;
  if (claims?.sub === key.userId)
    await endSessions(tx, visitor, key, { only: claims.sid, reason: 'replaced' });
}
