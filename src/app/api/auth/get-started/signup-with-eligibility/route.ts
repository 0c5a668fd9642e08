import { credentialRoute, type RouteContext, type RouteHandler } from '@/app/_lib/route';
import { classify } from '@/journeys/get-started/failures';
import { chooseLocale } from '@/messages/locales';
import { describeError } from '@/platform/error-replies';
import { isAppError } from '@/platform/errors';
import { noteRefusal } from '@/platform/refusals';
import { replyToSignUp } from '../sign-up-reply';

/** Unlike its siblings, this route tells of a failure in a 200 reply. */
async function failure(context: RouteContext, thrown: unknown) {
  const error = await noteRefusal(context, classify(thrown));
  return {
    success: false,
    ...describeError(error, chooseLocale({ ...context.visitor, ...context.visitor.locales })),
  };
}

export const POST: RouteHandler = credentialRoute(async (context) => {
  try {
    return { success: true, ...(await replyToSignUp(context, 'eligibility')) };
  } catch (thrown) {
    if (isAppError(thrown, 'PAYLOAD_TOO_LARGE') || isAppError(thrown, 'PROOF_OF_WORK_REQUIRED')) throw thrown;
    return failure(context, thrown);
  }
}, failure);
