import {
  changePassword,
  enrolSms,
  handOff,
  refresh,
  rename,
  resetPassword,
  signOut,
  signUp,
  useBackupCode,
} from './accounts';
import { enterApp, leaveApp } from './apps';
import { joinOrganization, manageByRest } from './backend';
import { provision, signInBySaml } from './company';
import type { Flow } from './steps';

export interface FlowKind {
  name: string;
  flow: Flow;
  /** How often it comes in a round. */
  share: number;
}

export const FLOW_KINDS: FlowKind[] = [
  { name: 'rename', flow: rename, share: 11 },
  { name: 'sign-out', flow: signOut, share: 12 },
  { name: 'token refresh', flow: refresh, share: 6 },
  { name: 'handoff', flow: handOff, share: 4 },
  { name: 'password change', flow: changePassword, share: 2 },
  { name: 'password reset', flow: resetPassword, share: 2 },
  { name: 'backup code', flow: useBackupCode, share: 1 },
  { name: 'SMS set-up', flow: enrolSms, share: 1 },
  { name: 'sign-up', flow: signUp, share: 1 },
  { name: 'REST', flow: manageByRest, share: 2 },
  { name: 'organization', flow: joinOrganization, share: 1 },
  { name: 'OpenID code', flow: enterApp, share: 2 },
  { name: 'OpenID sign-out', flow: leaveApp, share: 2 },
  { name: 'SAML', flow: signInBySaml, share: 1 },
  { name: 'SCIM', flow: provision, share: 1 },
];

/** One round, with each kind spread through it. */
export const FLOW_MIX: FlowKind[] = FLOW_KINDS.flatMap((kind) =>
  Array.from({ length: kind.share }, (_, turn) => ({ kind, place: turn / kind.share })),
)
  .sort((a, b) => a.place - b.place)
  .map(({ kind }) => kind);
