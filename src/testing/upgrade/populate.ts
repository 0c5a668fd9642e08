import { auditWork } from '@/features/audit/background';
import { OPERATOR } from '@/features/audit/record';
import { deleteTenant } from '@/features/tenants/lifecycle';
import { ownTables } from '@/operations/backup/tables';
import { nameOf, SEALED_COLUMNS } from '@/operations/keys/sealed-columns';
import { countSealed } from '@/operations/keys/sealed-rows';
import type { Environment } from '@/platform/config/config';
import { runTick } from '@/platform/queue/schedules';
import type { Services } from '@/platform/services';
import type { Harness } from '../harness/harness';
import { startSurge } from '../steps/surges';
import { type Administration, administer } from './administration';
import { addConnection } from './connections';
import { acceptSomeTerms, addPeople, leaveUnfinished, type People, signUp, type Unfinished } from './people';

/** The settings that `populate` needs. */
export const POPULATING: Environment = { OUTBOUND_ALLOWED_NETWORKS: 'loopback' };

export interface Belongings extends People, Administration, Unfinished {
  recordedAt: string;
  tenantId: string;
  vanityHost: string;
}

/** Leaves every kind of record in the database, each made the way the product makes it. */
export async function populate(portico: Harness): Promise<Belongings> {
  const tenant = await portico.tenant({ withDomain: true });
  const administration = await administer(portico, tenant);
  const people = await addPeople(portico, tenant);
  await signUp(portico, tenant);
  await addConnection(portico, tenant);
  await acceptSomeTerms(portico);
  await defend(portico);
  await deleteTenant(portico.services, OPERATOR, (await portico.tenant()).id);
  for (const schedule of auditWork.schedules ?? []) await runTick(portico.services, schedule, new Date());
  // Last, so that its mail is still in the queue and its audit events are not yet sealed.
  const unfinished = await leaveUnfinished(portico, tenant);
  const about = { recordedAt: new Date().toISOString(), tenantId: tenant.id, vanityHost: tenant.hostname };
  return { ...about, ...people, ...administration, ...unfinished };
}

/** In a tenant of its own, where the surge hinders nobody. */
async function defend(portico: Harness): Promise<void> {
  const tenant = await portico.tenant({ signInSignals: true, proofOfWork: true, surgeThreshold: 5 });
  await portico.signIn(await portico.user({ tenant }));
  await startSurge(() => portico.client(), tenant);
}

/** The tables and encrypted columns that hold nothing. */
export async function emptyPlaces({ pool }: Services): Promise<string[]> {
  const empty: string[] = [];
  for (const { name } of await ownTables(pool)) {
    if (!(await pool.query(`SELECT FROM ${name} LIMIT 1`)).rowCount) empty.push(name);
  }
  for (const sealed of SEALED_COLUMNS) if (!(await countSealed(pool, sealed))) empty.push(nameOf(sealed));
  return empty;
}
