import { credentialRoute, type RouteHandler } from '@/app/_lib/route';
import { replyToSignUp } from '../sign-up-reply';

export const POST: RouteHandler = credentialRoute((context) => replyToSignUp(context, 'account'));
