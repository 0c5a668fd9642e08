import {
  type AuthenticationResponseJSON,
  browserSupportsWebAuthn,
  type PublicKeyCredentialCreationOptionsJSON,
  type PublicKeyCredentialRequestOptionsJSON,
  type RegistrationResponseJSON,
  startAuthentication,
  startRegistration,
  WebAuthnAbortService,
} from '@simplewebauthn/browser';
import { FailureError } from '../api/failure';

type Say = (key: 'notUsed' | 'notCreated' | 'duplicate' | 'unsupported') => string;

function refusal(say: Say, key: Parameters<Say>[0]): FailureError {
  return new FailureError({
    code: 'PASSKEY_INVALID',
    message: say(browserSupportsWebAuthn() ? key : 'unsupported'),
  });
}

/** Browsers do not tell a cancelled prompt from a missing passkey, so one message serves both. */
export function presentPasskey(
  optionsJSON: PublicKeyCredentialRequestOptionsJSON,
  say: Say,
): Promise<AuthenticationResponseJSON> {
  return startAuthentication({ optionsJSON }).catch(() => {
    throw refusal(say, 'notUsed');
  });
}

export function createPasskey(
  optionsJSON: PublicKeyCredentialCreationOptionsJSON,
  say: Say,
): Promise<RegistrationResponseJSON> {
  return startRegistration({ optionsJSON }).catch((error: Error) => {
    throw refusal(say, error.name === 'InvalidStateError' ? 'duplicate' : 'notCreated');
  });
}

/** Resolves when the person picks a passkey from the browser's autofill list. */
export function awaitAutofill(
  optionsJSON: PublicKeyCredentialRequestOptionsJSON,
  signal: AbortSignal,
): Promise<AuthenticationResponseJSON> {
  signal.throwIfAborted();
  signal.addEventListener('abort', () => WebAuthnAbortService.cancelCeremony());
  return startAuthentication({ optionsJSON, useBrowserAutofill: true });
}
