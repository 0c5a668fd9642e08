import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MINUTE, SECOND } from '@/platform/clock';
import { withConnection } from '@/platform/db/connect';
import { freePort } from '@/platform/free-port';
import { until } from '@/testing/fleet/until';
import { temporaryFolder } from '@/testing/harness/database';
import { deployFile } from '@/testing/harness/deploy-files';
import { startProgram } from '@/testing/harness/program';
import { type Machine, makeMachine, PASSWORD, type Ports } from './machine';

export interface Roles {
  primary: Machine;
  /** The synchronous one, if one is. */
  standby: Machine;
}

/** The recipe in deploy/failover, running on loopback. */
export interface Cluster {
  /** Through HAProxy, as a role without privileges. */
  url: string;
  /** Waits until both standbys stream from the primary, and Patroni could promote one. */
  settled(): Promise<Roles>;
  /** Waits until a machine other than this one is the primary. */
  ledWithout(machine: Machine): Promise<unknown>;
  switchOver(roles: Roles): Promise<unknown>;
  output(): string;
  remove(): Promise<void>;
}

interface Member {
  name: string;
  role: string;
}

const PATIENCE = 3 * MINUTE;

/** `asynchronous` spoils the recipe, to show that the run notices what is then lost. */
export async function startCluster({ asynchronous = false }): Promise<Cluster> {
  const ports: Ports = {
    postgres: await freePort(),
    patroni: await freePort(),
    etcd: await freePort(),
    etcdPeers: await freePort(),
  };
  const folder = temporaryFolder();
  let output = '';
  const machines = [1, 2, 3].map((number) =>
    makeMachine(number, ports, folder, (text) => {
      output += text;
    }),
  );
  function end(): void {
    for (const machine of machines) {
      machine.signal('SIGKILL', ['patroni', 'etcd']);
      // Unlike SIGKILL, this lets PostgreSQL give back its shared memory.
      for (const signal of ['SIGQUIT', 'SIGCONT'] as const) machine.signal(signal, ['postgres']);
    }
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
  process.once('exit', end);
  for (const machine of machines) machine.boot();

  async function primaryAmong(candidates: Machine[]): Promise<Machine | undefined> {
    const answers = await Promise.all(candidates.map((machine) => look(machine, '/primary')));
    return candidates[answers.findIndex(Boolean)];
  }

  async function roles(): Promise<Roles | undefined> {
    const primary = await primaryAmong(machines);
    if (!primary) return undefined;
    const [own, cluster] = await Promise.all([
      look<{ replication?: Array<{ state: string }> }>(primary, '/primary'),
      look<{ members: Member[] }>(primary, '/cluster'),
    ]);
    const streaming = own?.replication?.filter(({ state }) => state === 'streaming') ?? [];
    const next = cluster?.members.find(({ role }) => role === (asynchronous ? 'replica' : 'sync_standby'));
    const standby = machines.find(({ name }) => name === next?.name);
    return streaming.length === 2 && standby ? { primary, standby } : undefined;
  }

  const wait = <Found>(what: string, find: () => Promise<Found>) => until(what, find, PATIENCE, SECOND / 2);
  const settled = () => wait('the cluster has settled', roles);
  const port = await freePort();
  const urlOf = (role: string) => `postgresql://${role}:${PASSWORD}@127.0.0.1:${port}/${role}`;
  try {
    const { primary } = await settled();
    if (asynchronous) {
      await order(primary, 'PATCH /config', { synchronous_mode: false, maximum_lag_on_failover: 2 ** 30 });
    }
    const haproxy = await startHaproxy(port, ports);
    await wait('HAProxy finds the primary', () =>
      withConnection(urlOf('postgres'), async () => true).catch(() => false),
    );
    await withConnection(urlOf('postgres'), async (client) => {
      await client.query(`CREATE ROLE portico LOGIN PASSWORD '${PASSWORD}'`);
      await client.query('CREATE DATABASE portico OWNER portico');
    });
    return {
      url: urlOf('portico'),
      settled,
      ledWithout: (lost) =>
        wait('there is a primary', () => primaryAmong(machines.filter((each) => each !== lost))),
      switchOver: ({ primary, standby }) =>
        order(primary, 'POST /switchover', { leader: primary.name, candidate: standby.name }),
      output: () => output + haproxy.output(),
      async remove() {
        await haproxy.stop();
        process.off('exit', end);
        end();
      },
    };
  } catch (cause) {
    throw new Error(`The cluster did not start:\n${output}`, { cause });
  }
}

function startHaproxy(port: number, ports: Ports) {
  const folder = temporaryFolder();
  writeFileSync(
    join(folder, 'haproxy.cfg'),
    deployFile('failover/haproxy.cfg', {
      '127.0.0.1:5433': `127.0.0.1:${port}`,
      '10.0.0.': '127.0.0.',
      ':5432': `:${ports.postgres}`,
      'port 8008': `port ${ports.patroni}`,
    }),
  );
  // It says nothing when it is ready, but soon that a standby is not the primary.
  return startProgram('haproxy', ['-db', '-f', 'haproxy.cfg'], { folder, ready: /is DOWN/ });
}

/** Patroni's answer, if it gives one and that is a yes. */
function look<Body = object>({ api }: Machine, path: string): Promise<Body | undefined> {
  return fetch(api + path, { signal: AbortSignal.timeout(2 * SECOND) })
    .then(async (response) => {
      const body = (await response.json()) as Body;
      return response.ok ? body : undefined;
    })
    .catch(() => undefined);
}

async function order({ api }: Machine, line: string, body: object): Promise<void> {
  const [method, path] = line.split(' ');
  const headers = { authorization: `Basic ${btoa(`patroni:${PASSWORD}`)}` };
  const response = await fetch(api + path, { method, headers, body: JSON.stringify(body) });
  if (!response.ok) throw new Error(`Patroni refused ${line}: ${await response.text()}`);
}
