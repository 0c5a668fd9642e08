import type { EnrolmentAnswer, EnrolmentPrompt, EnrolmentRequest } from '@/features/factors/enrolment';
import type { FactorKind } from '@/platform/db/models';

/** The two calls that add a factor. They differ between the account page and a sign-in. */
export interface Enroller {
  begin(request: EnrolmentRequest): Promise<EnrolmentPrompt>;
  confirm(answer: EnrolmentAnswer): Promise<unknown>;
}

type PromptFor<Factor extends FactorKind> = Extract<EnrolmentPrompt, { factor: Factor }>;

export type Setup = PromptFor<'TOTP'> | { factor: 'PASSKEY' | 'SMS' };

export function begin<Request extends EnrolmentRequest>(
  enroller: Enroller,
  request: Request,
): Promise<PromptFor<Request['factor']>> {
  return enroller.begin(request) as Promise<PromptFor<Request['factor']>>;
}

/** Only an authenticator app has something to fetch before its form can be shown. */
export async function prepareSetup(enroller: Enroller, factor: FactorKind): Promise<Setup> {
  return factor === 'TOTP' ? begin(enroller, { factor }) : { factor };
}
