import { setTimeout as pause } from 'node:timers/promises';
import { SECOND } from '@/platform/clock';
import { withConnection } from '@/platform/db/connect';
import type { SimpleSamlPhp } from '@/testing/counterparts/simplesamlphp';
import { type Fleet, SEATS, type Seat } from '@/testing/fleet/fleet';
import type { OutsideWorld } from '@/testing/fleet/outside-world';
import type { OwnPostgres } from '@/testing/fleet/own-postgres';
import type { RelayFault } from '@/testing/fleet/relay';
import { presentAgain } from './check';
import type { Load } from './load';

export interface Fault {
  name: string;
  /** Breaks something, and returns once it has been put back. */
  strike(load: Load): Promise<unknown>;
}

export interface Stage {
  fleet: Fleet;
  world: OutsideWorld;
  provider: SimpleSamlPhp;
}

/** Longer than a request waits for a connection. */
const OUTAGE = 6 * SECOND;

/** `kills` kills of an instance, with the other faults spread among them. */
export function planFaults({ fleet, world }: Stage, postgres: OwnPostgres, kills: number): Fault[] {
  const restart = async (seat: Seat, signal: NodeJS.Signals) => {
    await fleet.instances[seat].stop(signal);
    await fleet.revive(seat);
  };
  const kill = (seats: Seat[]) => (load: Load) => {
    load.kills++;
    return Promise.all(seats.map((seat) => restart(seat, 'SIGKILL')));
  };
  const restartPostgres = (end: () => Promise<unknown>) => async (load: Load) => {
    await end();
    const spent = load.latelySpent();
    await postgres.start();
    await fleet.balanced();
    await presentAgain(spent);
  };
  const cutOff = (fault: RelayFault) => async (load: Load) => {
    load.cutOffUntil = Number.POSITIVE_INFINITY;
    for (const relay of Object.values(world.relays)) relay.fail(fault);
    await pause(OUTAGE);
    for (const relay of Object.values(world.relays)) relay.recover();
    load.cutOffUntil = performance.now();
  };
  async function freeze(): Promise<void> {
    const { pid } = fleet.instances[1];
    const thaw = () => process.kill(pid, 'SIGCONT');
    process.once('exit', thaw).kill(pid, 'SIGSTOP');
    await pause(OUTAGE);
    process.off('exit', thaw);
    thaw();
  }
  const fillPools = () =>
    withConnection(postgres.url, (client) =>
      client.query('BEGIN; LOCK TABLE rate_limits').then(() => pause(OUTAGE)),
    );

  const others: Fault[] = [
    { name: 'kill -9 of PostgreSQL', strike: restartPostgres(postgres.kill) },
    { name: 'outside services hang', strike: cutOff('silent') },
    { name: 'SIGTERM of an instance', strike: () => restart(0, 'SIGTERM') },
    { name: 'restart of PostgreSQL', strike: restartPostgres(postgres.stop) },
    { name: 'full pools', strike: fillPools },
    { name: 'outside services are down', strike: cutOff('down') },
    { name: 'a frozen instance', strike: freeze },
    { name: 'kill -9 of both instances', strike: kill(SEATS) },
    { name: 'kill -9 of PostgreSQL', strike: restartPostgres(postgres.kill) },
  ];
  return Array.from({ length: kills }, (_, turn): Fault[] => [
    { name: 'kill -9 of an instance', strike: kill([turn % 2 ? 1 : 0]) },
    ...others.filter((_, place) => Math.floor((place * kills) / others.length) === turn),
  ]).flat();
}
