import { findLink, LINKS, type LinkPurpose } from '@/features/factors/mailed-links';
import { openInvitation } from '@/journeys/organizations/accept';
import { JOIN_PATH } from '@/journeys/organizations/invitations';
import { AppError } from '@/platform/errors';
import type { Visitor } from '@/platform/http/visitor';
import { noteRefusal } from '@/platform/refusals';
import type { Services } from '@/platform/services';

const PURPOSES = new Map(Object.entries(LINKS).map(([purpose, { path }]) => [path, purpose as LinkPurpose]));

/** The page behind a link tells a live token from a dead one, and a page cannot answer 429 itself. */
export async function limitDeadLinks(services: Services, visitor: Visitor, url: URL): Promise<void> {
  const purpose = PURPOSES.get(url.pathname);
  if (!purpose && url.pathname !== JOIN_PATH) return;
  const token = url.searchParams.get('token')?.trim() ?? '';
  if (await (purpose ? findLink(services, purpose, token) : openInvitation(services, token))) return;
  const error = await noteRefusal({ services, visitor }, new AppError('LINK_INVALID'));
  if (error.appCode === 'RATE_LIMITED') throw error;
}
