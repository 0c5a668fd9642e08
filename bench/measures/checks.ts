import { join } from 'node:path';
import { launchBetterAuth } from '../lib/better-auth';
import { launchPortico } from '../lib/portico';
import { judge, report } from '../lib/report';
import { checksPerSecond, type SessionCheck, warmUp } from '../lib/session-load';
import { launchServer, type Stage } from '../lib/stage';
import { alternate } from '../lib/statistics';

export async function measureChecks(stage: Stage): Promise<void> {
  const portico = await launchPortico(stage);
  const { people, plainPort, nextPort } = await launchBetterAuth(stage, portico.people);
  const limitPort = await launchServer(stage, [join(import.meta.dirname, '../lib/limit-server.mjs')], {
    DATABASE_URL: portico.databaseUrl,
  });
  const contender = async (check: SessionCheck) => {
    await warmUp(check);
    return () => checksPerSecond(check, stage.seconds);
  };
  const byPlainId = people.map((person) => ({ ...person, cookie: person.sessionId }));

  const rates = await alternate(stage.rounds, {
    limit: await contender({ port: limitPort, path: '/', people: byPlainId }),
    verify: await contender(portico.verify),
    peer: await contender({ port: plainPort, path: '/api/auth/get-session', people }),
    empty: await contender({ port: nextPort, path: '/api/empty', people, expected: 'empty' }),
    trpc: await contender(portico.getSession),
    peerInNext: await contender({ port: nextPort, path: '/api/auth/get-session', people }),
  });
  const limit = report('node:http and one prepared read', rates.limit, '/s');
  const verify = report('Portico /api/auth/verify', rates.verify, '/s');
  const peer = report('Better Auth get-session on node:http', rates.peer, '/s');
  const empty = report('an empty Next route', rates.empty, '/s');
  const trpc = report('Portico auth.getSession', rates.trpc, '/s');
  const peerInNext = report('Better Auth get-session in Next', rates.peerInNext, '/s');
  judge('verify against the limit', (100 * verify) / limit, '%', { atLeast: 60 });
  judge('verify against Better Auth', verify / peer, '×', { atLeast: 5 });
  judge('getSession against an empty route', (100 * trpc) / empty, '%', { atLeast: 80 });
  judge('getSession against Better Auth', trpc / peerInNext, '×', { atLeast: 2 });
}
