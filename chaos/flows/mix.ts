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

/** Each flow, with how often it comes in a round. */
const SHARES: Array<[Flow, number]> = [
  [rename, 11],
  [signOut, 12],
  [refresh, 6],
  [handOff, 4],
  [changePassword, 2],
  [resetPassword, 2],
  [useBackupCode, 1],
  [enrolSms, 1],
  [signUp, 1],
  [manageByRest, 2],
  [joinOrganization, 1],
  [enterApp, 2],
  [leaveApp, 2],
  [signInBySaml, 1],
  [provision, 1],
];

/** One round, with each kind spread through it. */
export const FLOW_MIX: Flow[] = SHARES.flatMap(([flow, share]) =>
  Array.from({ length: share }, (_, turn) => ({ flow, place: turn / share })),
)
  .sort((a, b) => a.place - b.place)
  .map(({ flow }) => flow);
