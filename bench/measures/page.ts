import { weighPage } from '../../e2e/support/page-weight';
import { launchBrowser } from '../lib/browser';
import { launchPortico } from '../lib/portico';
import { judge } from '../lib/report';
import type { Stage } from '../lib/stage';

export async function measurePage(stage: Stage): Promise<void> {
  const { port } = await launchPortico(stage);
  const page = await (await launchBrowser(stage)).newPage();
  const { scriptBytes, layoutShifts } = await weighPage(page, `http://localhost:${port}/auth/login`);
  judge('gzipped JavaScript', scriptBytes / 1000, ' kB', { under: 170 });
  judge('layout shifts', layoutShifts, '', { under: 1 });
}
