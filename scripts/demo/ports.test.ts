import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { freePort } from '@/platform/free-port';
import { demoPorts } from './ports';

test.each(['abc', '0', '65536', '80.5', 'localhost:8080'])('%s is refused as a port', async (text) => {
  for (const variable of ['PORT', 'DEMO_PROXY_PORT', 'DEMO_APP_PORT']) {
    await expect(demoPorts({ [variable]: text })).rejects.toThrow(`${variable} must be a port number`);
  }
});

test("the app cannot have Portico's port or the proxy's", async () => {
  for (const DEMO_APP_PORT of ['3000', '8000']) {
    await expect(demoPorts({ DEMO_APP_PORT })).rejects.toThrow('must all differ');
  }
});

test("only the app's port may be in use", async () => {
  const [busy, portico, proxy] = [await freePort(), await freePort(), await freePort()];
  const holder = createServer().listen(busy, '127.0.0.1');
  onTestFinished(() => void holder.close());
  await once(holder, 'listening');
  const free = { PORT: `${portico}`, DEMO_PROXY_PORT: `${proxy}` };

  for (const variable of Object.keys(free)) {
    await expect(demoPorts({ ...free, [variable]: `${busy}` })).rejects.toThrow(
      `Port ${busy} is already in use. Set ${variable} to another.`,
    );
  }
  expect(await demoPorts({ ...free, DEMO_APP_PORT: `${busy}` })).toEqual({ portico, proxy, app: busy });
});
