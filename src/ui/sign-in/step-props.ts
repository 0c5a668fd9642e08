import type { OpenChallenge } from './use-sign-in-flow';

export interface StepProps {
  challenge: OpenChallenge;
  trustDevice: boolean;
  /** Unwraps a reply, and ends the step if the server says that the attempt is over. */
  watch<Data>(request: Promise<{ data: Data }>): Promise<Data>;
  enter(redirectTo: string): Promise<void>;
  restart(): void;
}
