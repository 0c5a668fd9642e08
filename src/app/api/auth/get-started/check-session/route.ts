import { credentialRoute, type RouteHandler } from '@/app/_lib/route';
import { checkHandoff, HANDOFF_COOKIE } from '@/journeys/get-started/handoff-login';
import { sessionEnded } from '@/journeys/get-started/verified-sessions';
import { noteRefusal } from '@/platform/refusals';

export const GET: RouteHandler = credentialRoute(async (context) => {
  const { services, visitor, responseHeaders } = context;
  const reply = await checkHandoff(services, visitor, responseHeaders);
  if (!reply.valid && visitor.cookies[HANDOFF_COOKIE]) {
    const refusal = await noteRefusal(context, sessionEnded());
    if (refusal.appCode === 'RATE_LIMITED') throw refusal;
  }
  return reply;
});
