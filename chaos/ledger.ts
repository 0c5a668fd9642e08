export const FINDINGS = {
  lostWrite: 'acknowledged writes lost',
  reusedToken: 'tokens used twice',
  revokedSession: 'revoked sessions accepted',
  droppedMessage: 'queued mails and SMS dropped',
  brokenAudit: 'audit events missing or chains broken',
  wrongAnswer: 'wrong answers',
} as const;

export interface Finding {
  kind: keyof typeof FINDINGS;
  detail: string;
}

export interface SingleUseToken {
  name: string;
  accepted: number;
  /** Presents it once more, and says whether it was accepted. */
  present(): Promise<boolean>;
}

export interface HeldSession {
  name: string;
  /** Whether Portico accepts it now. */
  isAccepted(): Promise<boolean>;
}

/**
 * What Portico told its callers. Only a definite answer is entered: a request that a fault cut short may or
 * may not have taken effect, and either is right. Each flow has an account of its own, so every entry is final.
 */
export class Ledger {
  readonly names: Array<{ userId: string; name: string }> = [];
  readonly passwords: Array<{ userId: string; password: string }> = [];
  /** Other writes, each with a way to ask Portico whether it still holds. */
  readonly writes: Array<{ name: string; holds(): Promise<boolean> }> = [];
  readonly liveSessions: HeldSession[] = [];
  readonly revokedSessions: HeldSession[] = [];
  readonly tokens: SingleUseToken[] = [];
  readonly messages: Array<{ to: string; holding: RegExp }> = [];
  readonly events: Array<{ userId: string; action: string }> = [];
  /** What went wrong in plain sight, while the flows ran. */
  readonly findings: Finding[] = [];
}
