import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { checkReplication } from '@/cli/doctor/replication';
import { readSession } from '@/features/sessions/session-rows';
import { loadConfig } from '@/platform/config/config';
import { connect, createPrisma, withConnection } from '@/platform/db/connect';
import { isDatabaseOutage } from '@/platform/db/failures';
import { migrate } from '@/platform/db/migrate';
import { DatabasePool } from '@/platform/db/pool';
import { ON_PRIMARY } from '@/platform/db/primary';
import { createLog } from '@/platform/log';
import { startPgBouncer } from '@/testing/counterparts/pgbouncer';
import { startOwnPostgres } from '@/testing/fleet/own-postgres';
import { startRelay } from '@/testing/fleet/relay';
import { until } from '@/testing/fleet/until';
import { TEST_ENVIRONMENT } from '@/testing/harness/environment';
import { openRuntime } from '../runtime';

// One primary and its standby go through these tests in order, and the last ones promote the standby.
const log = createLog('silent');
const ask = async ({ url }, sql) => (await withConnection(url, (client) => client.query(sql))).rows;
const primary = await startOwnPostgres();
await migrate(primary.url, { log });
await ask(primary, "CREATE TABLE notes (text text); CREATE ROLE plain LOGIN PASSWORD 'plain'");
const asPlainRole = Object.assign(new URL(primary.url), { username: 'plain', password: 'plain' }).href;
const doctor = async () =>
  (await withConnection(asPlainRole, checkReplication)).map(({ status, message }) => `${status}: ${message}`);
const whenAlone = await doctor();
const standby = await primary.startStandby();
afterAll(() => Promise.all([standby.remove(), primary.remove()]));

function poolOn(url, pooled = false) {
  const pool = new DatabasePool(url, { size: 2, statementLimit: 30_000, pooled }, log);
  onTestFinished(() => pool.end());
  return pool;
}

async function relayTo({ url }) {
  const relay = await startRelay(url);
  onTestFinished(relay.close);
  return relay;
}

async function awaitStandbys(names) {
  await ask(primary, `ALTER SYSTEM SET synchronous_standby_names = '${names}'`);
  await ask(primary, 'SELECT pg_reload_conf()');
  await until('the setting holds', async () => {
    const [{ synchronous_standby_names }] = await ask(primary, 'SHOW synchronous_standby_names');
    return synchronous_standby_names === names;
  });
  // The checkpointer passes it on to commits, and reads its settings before it takes a request.
  await ask(primary, 'CHECKPOINT');
}

describe('a standby', () => {
  test('stops a start, with the reason', async () => {
    const config = loadConfig({ ...TEST_ENVIRONMENT, DATABASE_URL: standby.url });
    await expect(openRuntime(config)).rejects.toMatchObject({
      name: 'SetupError',
      message: expect.stringMatching(/is a standby. Point DATABASE_URL/),
    });
  });

  test('is an outage to a pool and to a kept connection, until the address leads to the primary', async () => {
    const address = await relayTo(standby);
    const pool = poolOn(address.url);
    await expect(pool.query('SELECT')).rejects.toSatisfy(isDatabaseOutage);
    await expect(createPrisma(pool).session.count()).rejects.toSatisfy(isDatabaseOutage);
    await expect(connect(address.url)).rejects.toSatisfy(isDatabaseOutage);
    address.redirect(primary.url);
    expect(await createPrisma(pool).session.count()).toBe(0);
  });

  test('answers no session check when a pooler turns to it under an open connection', async () => {
    const address = await relayTo(primary);
    const pooler = await startPgBouncer(address.url);
    onTestFinished(pooler.stop);
    const pool = poolOn(pooler.url, true);
    expect(await readSession({ pool }, 'any')).toBeUndefined();
    const kept = await pool.connect();
    onTestFinished(() => kept.release());

    address.redirect(standby.url);
    address.fail('down');
    address.recover();
    // The pooler hears of its lost servers while this makes its way.
    await ask(standby, 'SELECT');
    expect((await kept.query('SELECT pg_is_in_recovery() AS standby')).rows).toEqual([{ standby: true }]);
    const onKept = { nameFor: () => undefined, query: (query) => kept.query(query) };
    await expect(readSession({ pool: onKept }, 'any')).rejects.toSatisfy(isDatabaseOutage);
  });

  test('is told from the primary without making a read a write', async () => {
    const sql = `SELECT pg_current_xact_id_if_assigned() AS id WHERE ${ON_PRIMARY}`;
    expect(await ask(primary, sql)).toEqual([{ id: null }]);
  });
});

test('doctor, as a role without privileges, names each way to lose a revocation', async () => {
  expect(whenAlone).toEqual([]);
  await until('it streams', async () => (await ask(primary, 'SELECT FROM pg_stat_replication')).length);
  expect(await doctor()).toEqual([expect.stringMatching(/^warning: Commits wait for no standby.*revoked/)]);
  await awaitStandbys('*');
  expect(await doctor()).toEqual(['ok: Each commit waits for a standby.']);
  await ask(primary, 'ALTER ROLE plain SET synchronous_commit = local');
  expect(await doctor()).toEqual([expect.stringMatching(/^warning: synchronous_commit is "local".*revoked/)]);
  await ask(primary, 'ALTER ROLE plain RESET synchronous_commit');
});

test.each([
  ['a statement', (pool) => pool.query("INSERT INTO notes VALUES ('alone')")],
  [
    'a transaction',
    (pool) => createPrisma(pool).$transaction((tx) => tx.$executeRaw`INSERT INTO notes VALUES ('alone')`),
  ],
])('%s that no standby has confirmed is not acknowledged when its wait is cancelled', async (_, write) => {
  await awaitStandbys('absent');
  onTestFinished(() => awaitStandbys(''));
  const pool = poolOn(primary.url);
  const outcome = write(pool).catch((error) => error);
  const cancel =
    "SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE wait_event = 'SyncRep' AND application_name = 'portico'";
  await until('the commit waits', async () => (await ask(primary, cancel)).length);
  expect(await outcome).toSatisfy(isDatabaseOutage);
  expect((await pool.query('SELECT')).rowCount).toBe(1);
});

describe('after a promotion', () => {
  test('the old primary, which still takes itself for one, loses its connections and gets no more', async () => {
    const address = await relayTo(primary);
    const pool = poolOn(address.url);
    const old = await pool.connect();
    await ask(standby, 'SELECT pg_promote()');
    await old.query('SELECT');

    address.redirect(standby.url);
    const current = await pool.connect();
    await expect(old.query('SELECT').finally(old.release)).rejects.toSatisfy(isDatabaseOutage);
    address.redirect(primary.url);
    await expect(pool.query('SELECT')).rejects.toSatisfy(
      (error) => isDatabaseOutage(error) && /was replaced/.test(error.message),
    );
    expect((await current.query('SELECT').finally(current.release)).rowCount).toBe(1);
  });

  test('a server that withholds its timeline still serves', async () => {
    await ask(primary, 'REVOKE EXECUTE ON FUNCTION pg_control_system FROM PUBLIC');
    expect((await poolOn(asPlainRole).query('SELECT')).rowCount).toBe(1);
  });

  test('doctor says that commits wait for a standby that is gone', async () => {
    await awaitStandbys('*');
    await until('it has left', async () => !(await ask(primary, 'SELECT FROM pg_stat_replication')).length);
    expect(await doctor()).toEqual([expect.stringMatching(/^warning: No standby is connected/)]);
  });
});
