import { OPERATOR } from '@/features/audit/record';
import { registerDomain } from '@/features/domains/register';
import { MINUTE } from '@/platform/clock';
import { together } from '@/testing/fleet/deliveries';
import { until } from '@/testing/fleet/until';
import { makeTenant } from '@/testing/harness/fixtures';
import { Caller, orInterrupted } from './caller';
import { check } from './check';
import { makeCustomer } from './customer';
import type { Fault, Stage } from './faults';
import { FLOW_KINDS } from './flows/mix';
import { FINDINGS, Ledger } from './ledger';
import { Load } from './load';
import { makePeople } from './people';
import { printFlows, printVerdict, say } from './report';

export interface Size {
  flows: number;
  atOnce: number;
  minutes: number;
}

/** For each flow that runs at once: the people whom outages use up, and those who wait for the last fault. */
const SPARE_PEOPLE = 1500;

/** Returns why the run failed, which is nothing if it was complete and clean. */
export async function run({ fleet, world, provider }: Stage, faults: Fault[], size: Size): Promise<string[]> {
  const { services } = fleet;
  say('making tenants and people');
  const installer = new Caller(fleet.client(), new Ledger());
  // On a busy machine, an instance may turn its first requests away.
  const setUp = () => makeCustomer(services, installer, provider).catch(orInterrupted);
  const tenants = await Promise.all([1, 2, 3].map(() => until('a tenant is set up', setUp, 2 * MINUTE)));
  for (const { id } of tenants) await world.connect(services, id, 5);
  // Checked every minute, against a resolver that never answers.
  await registerDomain(services, OPERATOR, (await makeTenant(services)).id, 'portal.example.com');
  world.dns.fail('silence');
  const people = await makePeople(services, tenants, size.flows + size.atOnce * SPARE_PEOPLE);
  const inbox = together(world.smtp, world.twilio);

  const load = new Load(people, () => fleet.client(), inbox);
  let struck = 0;
  let ended = false;
  const isEnough = () => struck === faults.length && load.completed.length >= size.flows;
  const loading = load.run(size, isEnough).finally(() => {
    ended = true;
  });
  for (const { name, strike } of faults) {
    const due = ((struck + 1) * size.flows) / (faults.length + 1);
    await until('the next fault is due', () => ended || load.completed.length >= due, size.minutes * MINUTE);
    if (ended) break;
    say(`${load.completed.length} flows: ${name}`);
    await strike(load);
    await fleet.balanced();
    struck++;
  }
  await loading;

  say('waiting for the queue');
  const waiting =
    "SELECT FROM graphile_worker.jobs WHERE attempts < max_attempts AND task_identifier IN ('mail', 'sms', 'password-reset-request')";
  await until(
    'the queue is empty',
    async () => !(await services.pool.query(waiting)).rowCount,
    3 * MINUTE,
  ).catch((error) => say(error.message));
  say('checking');
  const verdict = await check(services, load.ledger, inbox);
  const copies = inbox.received.length - new Set(inbox.received.map(({ to, text }) => to + text)).size;

  console.log(
    `${load.completed.length} flows completed and ${load.interrupted.length} cut short, through ${struck} faults`,
  );
  printFlows(load);
  console.log(`${inbox.received.length} mails and SMS delivered, ${copies} of them a second time`);
  printVerdict(verdict);
  return [
    ...new Set(verdict.findings.map(({ kind }) => FINDINGS[kind])),
    ...FLOW_KINDS.filter((kind) => !load.completed.includes(kind)).map(
      ({ name }) => `no ${name} flow completed`,
    ),
    ...(isEnough() ? [] : ['the people were used up']),
  ];
}
