import { setTimeout as sleep } from 'node:timers/promises';
import { launchPortico } from '../lib/portico';
import { judge, report } from '../lib/report';
import { checksPerSecond, loadSessions, warmUp } from '../lib/session-load';
import { porticoSignIn, signInsPerSecond } from '../lib/sign-in-load';
import type { Stage } from '../lib/stage';
import { alternate } from '../lib/statistics';

export async function measureRush(stage: Stage): Promise<void> {
  const { port, people, verify, getSession } = await launchPortico(stage);
  const { seconds } = stage;
  await signInsPerSecond(porticoSignIn(port), people, { inFlight: 4, seconds });

  for (const check of [verify, getSession]) {
    await warmUp(check);
    const { idle, busy } = await alternate(stage.rounds, {
      idle: async () => ({ rate: await checksPerSecond(check, seconds), p99: 0, failed: 0, signIns: 0 }),
      async busy() {
        // The rush begins a second before the checks and outlasts them.
        const [signIns, load] = await Promise.all([
          signInsPerSecond(porticoSignIn(port), people, { inFlight: 32, seconds: seconds + 1.5 }),
          sleep(1000).then(() => loadSessions(check, seconds)),
        ]);
        return { ...load, signIns };
      },
    });
    const idleRate = report(
      `${check.path}, idle`,
      idle.map(({ rate }) => rate),
      '/s',
    );
    const busyRate = report(
      '  with 32 sign-ins in flight',
      busy.map(({ rate }) => rate),
      '/s',
    );
    const p99 = report(
      '  their p99',
      busy.map(({ p99 }) => p99),
      'ms',
    );
    report(
      '  sign-ins over the whole rush',
      busy.map(({ signIns }) => signIns),
      '/s',
    );
    judge(
      'failed checks',
      busy.reduce((sum, { failed }) => sum + failed, 0),
      '',
      { under: 1 },
    );
    judge('share of the idle rate', (100 * busyRate) / idleRate, '%', { atLeast: 35 });
    judge('p99', p99, ' ms', { under: 50 });
  }
}
