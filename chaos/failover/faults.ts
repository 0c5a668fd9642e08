import { setTimeout as pause } from 'node:timers/promises';
import { checkReplication } from '@/cli/doctor/replication';
import { MINUTE, SECOND } from '@/platform/clock';
import { withConnection } from '@/platform/db/connect';
import { JOB_LANES } from '@/server/background';
import { arrival, LINK_TOKEN } from '@/testing/fleet/deliveries';
import { SEATS } from '@/testing/fleet/fleet';
import { until } from '@/testing/fleet/until';
import { orInterrupted } from '../caller';
import { presentAgain } from '../check';
import type { Fault, Stage } from '../faults';
import { signIn } from '../flows/steps';
import type { Load } from '../load';
import { say } from '../report';
import type { Cluster, Roles } from './cluster';
import { type Machine, type Part, WHOLE } from './machine';

interface Blow {
  victim: Machine;
  /** Brings the machine back, once service has returned without it. */
  mend(): void;
}

type Deal = (roles: Roles, load: Load) => Blow | Promise<Blow>;

const PATIENCE = 2 * MINUTE;
const STALL = 3 * SECOND;

function kill(victim: Machine, parts: Part[]): Blow {
  victim.signal('SIGKILL', parts);
  return { victim, mend: victim.boot };
}

function freeze(victim: Machine, parts: Part[]): Blow {
  victim.signal('SIGSTOP', parts);
  return { victim, mend: () => victim.signal('SIGCONT', parts) };
}

/** The primary dies with commits that no standby has, a sign-out among them. None may have been acknowledged. */
const killAfterStall: Deal = async ({ primary }, load) => {
  const { caller, session } = await newSession(load);
  primary.signal('SIGSTOP', ['replication']);
  caller.mutate('auth.logout').then(() => load.ledger.revokedSessions.push(session), orInterrupted);
  await pause(STALL);
  return kill(primary, WHOLE);
};

/** Without a synchronous standby, the first is enough to lose something. */
export function planFailovers(stage: Stage, cluster: Cluster, { asynchronous = false }): Fault[] {
  const deals: Record<string, Deal> = {
    "kill -9 of the primary's machine, after its replication stalled": killAfterStall,
    "the primary's machine freezes": ({ primary }) => freeze(primary, WHOLE),
    "the primary's Patroni freezes, and its PostgreSQL runs on": ({ primary }) =>
      freeze(primary, ['patroni']),
    "kill -9 of the primary's PostgreSQL": ({ primary }) => kill(primary, ['postgres']),
    "the synchronous standby's machine freezes": ({ standby }) => freeze(standby, WHOLE),
    'a planned switchover': (roles) => {
      cluster.switchOver(roles).catch((error) => say(error.message));
      return { victim: roles.primary, mend() {} };
    },
  };
  return Object.entries(deals)
    .slice(0, asynchronous ? 1 : undefined)
    .map(([name, deal]) => ({
      name,
      async strike(load) {
        await failOver(stage, cluster, load, deal);
        await askDoctor(cluster, load, asynchronous ? 'warning' : 'ok');
      },
    }));
}

/** Deals the blow, and times each part of the service's return. */
async function failOver({ fleet, world }: Stage, cluster: Cluster, load: Load, deal: Deal): Promise<void> {
  const roles = await cluster.settled();
  const witness = await newSession(load);

  // A worker holds this mail's job when the database goes, and cannot tell it that the attempt failed.
  const { smtp } = world.relays;
  const { login } = load.spareScene();
  const hits = smtp.hits();
  smtp.fail('silent');
  await witness.caller.mutate('recovery.requestPasswordReset', login);
  await until('a mail is on its way', () => smtp.hits() > hits);

  const { victim, mend } = await deal(roles, load);
  const struckAt = performance.now();
  const spent = load.latelySpent();
  const note = (what: string) => () =>
    say(`    ${what} after ${((performance.now() - struckAt) / SECOND).toFixed(1)} s`);
  smtp.fail('down');
  smtp.recover();

  await cluster.ledWithout(victim);
  await persist('a check passes', witness.session.isAccepted).then(note('checks pass'));
  await newSession(load).then(note('sign-ins work'));
  await presentAgain(spent);

  // The old primary still holds this session, so any check that it answered would accept it.
  await persist('a sign-out works', () => witness.caller.mutate('auth.logout'));
  load.ledger.revokedSessions.push(witness.session);
  let isOver = false;
  const watching = (async () => {
    while (!isOver) {
      if (await witness.session.isAccepted().catch(orInterrupted)) {
        load.ledger.findings.push({ kind: 'revokedSession', detail: `while ${victim.name} came back` });
      }
      await pause(50);
    }
  })();

  const listening = `SELECT FROM pg_stat_activity WHERE query LIKE 'LISTEN %'`;
  const listeners = () =>
    fleet.services.pool.query(listening).then(
      ({ rowCount }) => rowCount,
      () => 0,
    );
  await Promise.all([
    arrival(world.smtp, login.email, LINK_TOKEN.reset, PATIENCE).then(note('the held mail arrives'), () =>
      load.ledger.findings.push({ kind: 'droppedMessage', detail: `the held mail to ${login.email}` }),
    ),
    persist('every lane listens', async () => (await listeners()) === SEATS.length * JOB_LANES.length).then(
      note('every lane of the queue listens'),
    ),
    pause(SECOND).then(mend).then(cluster.settled).then(note('both standbys stream')),
  ]).finally(() => {
    isOver = true;
  });
  await watching;
}

async function askDoctor({ url }: Cluster, { ledger }: Load, due: 'ok' | 'warning'): Promise<void> {
  const [finding] = await withConnection(url, checkReplication);
  const detail = `doctor says: ${finding?.message}`;
  say(`    ${detail}`);
  if (finding?.status !== due) ledger.findings.push({ kind: 'wrongAnswer', detail });
}

function newSession(load: Load) {
  return persist('a sign-in works', async () => {
    const scene = load.spareScene();
    const caller = scene.browser();
    return { caller, session: await signIn(caller, scene) };
  });
}

function persist<Found>(what: string, attempt: () => Promise<Found>) {
  return until(what, () => attempt().catch(orInterrupted), PATIENCE, SECOND / 4);
}
