import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { MINUTE } from '@/platform/clock';
import { startPgBouncer } from '@/testing/counterparts/pgbouncer';
import { startSimpleSamlPhp } from '@/testing/counterparts/simplesamlphp';
import { startFleet } from '@/testing/fleet/fleet';
import { startOutsideWorld } from '@/testing/fleet/outside-world';
import { startOwnPostgres } from '@/testing/fleet/own-postgres';
import { temporaryFolder } from '@/testing/harness/database';
import { fetchPrograms } from '../scripts/lib/system-packages.mjs';
import { startCluster } from './failover/cluster';
import { planFailovers } from './failover/faults';
import { planFaults } from './faults';
import { say } from './report';
import { run, type Size } from './run';

const upTo = (max: number) => (typed: string) => {
  if (/^[1-9]\d*$/.test(typed) && Number(typed) <= max) return Number(typed);
  throw new InvalidArgumentError(`It must be a whole number from 1 to ${max}.`);
};

const options = new Command('npm run chaos --')
  .description(
    'Runs sign-in flows against two instances on loopback while things break, then checks the outcome.',
  )
  .option('--flows <count>', 'flows to complete', upTo(100_000), 10_000)
  .option('--kills <count>', 'times that an instance gets kill -9', upTo(1000), 20)
  .option('--at-once <count>', 'flows that run at a time', upTo(100), 12)
  .option('--minutes <count>', 'give up after this long', upTo(240), 30)
  .option('--pgbouncer', 'reach PostgreSQL through PgBouncer in transaction mode')
  .addOption(
    new Option('--failover', 'run the recipe in deploy/failover, and break its machines instead').conflicts(
      'kills',
    ),
  )
  .addOption(
    new Option('--asynchronous', 'as --failover without a synchronous standby, which must fail').implies({
      failover: true,
    }),
  )
  .parse()
  .opts<Size & { kills: number } & Partial<Record<'pgbouncer' | 'failover' | 'asynchronous', true>>>();

fetchPrograms(['caddy', 'php', ...(options.failover ? ['etcd', 'haproxy', 'patroni'] : [])]);

// Ending this process ends everything that it started.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));
setTimeout(() => {
  say(`FAILED: not done in ${options.minutes} minutes`);
  process.exit(1);
}, options.minutes * MINUTE);

const postgres = await (options.failover ? startCluster(options) : startOwnPostgres());
const [world, provider] = await Promise.all([startOutsideWorld(), startSimpleSamlPhp()]);
const pooler = options.pgbouncer && (await startPgBouncer(postgres.url));
const isCluster = 'settled' in postgres;

function keepOutput(ofInstances: string): void {
  const log = join(temporaryFolder(), 'servers.log');
  writeFileSync(log, ofInstances + (isCluster ? postgres.output() : ''));
  say(`the servers' output is in ${log}`);
}

const fleet = await startFleet({
  ...world.environment,
  DATABASE_URL: postgres.url,
  DATABASE_URL_POOLED: pooler?.url,
  LOG_LEVEL: 'warn',
  MAIL_HOURLY_CAP: '1000000',
  SMS_DAILY_CAP: '1000000',
}).catch((error) => {
  keepOutput('');
  throw error;
});

const stage = { fleet, world, provider };
const faults = isCluster
  ? planFailovers(stage, postgres, options)
  : planFaults(stage, postgres, options.kills);
const failures = await run(stage, faults, options).catch((error) => {
  console.error(error);
  return ['the run broke off'];
});
if (failures.length) keepOutput(fleet.output());
await fleet.stop();
await Promise.all([pooler?.stop(), world.close(), provider.stop(), postgres.remove()]);
say(failures.length ? `FAILED: ${failures.join('; ')}` : 'PASSED');
process.exit(failures.length ? 1 : 0);
