import { createGuardrails, generateSecret, generateURI, verifySync } from 'otplib';
import { epochOf } from '@/platform/clock';
import { normalizeCode } from '../typed-code';

const STEP_SECONDS = 30;
// New secrets have 160 bits, but other systems issued 80, and those authenticators must keep working.
const guardrails = createGuardrails({ MIN_SECRET_BYTES: 10 });

export interface TotpSetup {
  secret: string;
  otpauthUri: string;
}

export function describeTotp(issuer: string, label: string, secret: string = generateSecret()): TotpSetup {
  // A colon separates the two in the URI's label.
  return { secret, otpauthUri: generateURI({ issuer: issuer.replaceAll(':', ' '), label, secret }) };
}

/** The time step that the code belongs to, looking one step either way. */
export function matchingStep(secret: string, typed: string, now: Date): number | undefined {
  const token = normalizeCode(typed);
  if (!/^\d{6}$/.test(token)) return undefined;
  const epoch = epochOf(now);
  const result = verifySync({ secret, token, epoch, epochTolerance: STEP_SECONDS, guardrails });
  return result.valid ? Math.floor(epoch / STEP_SECONDS) + result.delta : undefined;
}
