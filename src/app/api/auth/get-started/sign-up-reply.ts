import type { RouteContext } from '@/app/_lib/route';
import { signUpInput } from '@/features/get-started/inputs';
import type { SignUpReply } from '@/features/get-started/replies';
import { signUp } from '@/features/get-started/sign-up/sign-up';
import type { SignUpKind } from '@/features/get-started/sign-up/validate';
import { replyToSignIn } from '@/features/sign-in/browser-reply';

export async function replyToSignUp(
  { services, visitor, responseHeaders, input }: RouteContext,
  kind: SignUpKind,
): Promise<SignUpReply & { eligibilityReference?: string }> {
  const { outcome, eligibilityReference } = await signUp(services, visitor, await input(signUpInput), kind);
  return { ...(await replyToSignIn(services, responseHeaders, outcome)), eligibilityReference };
}
