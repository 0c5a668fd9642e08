import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { launchPortico } from '../lib/portico';
import { judge, report } from '../lib/report';
import { checksPerSecond } from '../lib/session-load';
import { porticoSignIn, signInsPerSecond } from '../lib/sign-in-load';
import type { Stage } from '../lib/stage';

const residentMegabytes = (pid: number) =>
  (Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)], { encoding: 'utf8' })) * 1024) / 1e6;

export async function measureMemory(stage: Stage): Promise<void> {
  const { port, pid, people, verify, getSession } = await launchPortico(stage);
  const dashboard = { port, people, path: '/client-portal/dashboard', expected: '@example.com' };
  const signIn = porticoSignIn(port);
  await (await fetch(`http://localhost:${port}/auth/login`)).text();
  await signInsPerSecond(signIn, people, { inFlight: 1, seconds: 1 });
  await sleep(30_000);
  const idle = report('idle, after a page view and a few sign-ins', [residentMegabytes(pid)], 'MB');

  const seconds = stage.minutes * 60;
  const samples: number[] = [];
  const sampler = setInterval(() => samples.push(residentMegabytes(pid)), 2000);
  await Promise.all([
    ...[verify, getSession, dashboard].map((check) => checksPerSecond(check, seconds)),
    signInsPerSecond(signIn, people, { inFlight: 4, seconds }),
  ]).finally(() => clearInterval(sampler));

  const fifth = samples.length / 5;
  const [, , middle = 0, , last = 0] = [0, 1, 2, 3, 4].map((part) =>
    report(`under load, fifth ${part + 1}`, samples.slice(part * fifth, (part + 1) * fifth), 'MB'),
  );
  judge('idle', idle, ' MB', { under: 300 });
  judge('highest under load', Math.max(...samples), ' MB', { under: 500 });
  judge('growth from the middle fifth to the last', (100 * (last - middle)) / middle, '%', { under: 3 });
}
