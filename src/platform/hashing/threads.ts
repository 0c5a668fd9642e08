import { once } from 'node:events';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import pLimit from 'p-limit';

export interface HashingThreads {
  /** bcrypt of `input` under a salt, or under the salt of an existing hash. */
  bcrypt(input: string, salt: string): Promise<string>;
  close(): Promise<void>;
}

// On Linux a priority belongs to the thread, so only hashing yields to requests.
const THREAD_SOURCE = `
  const { parentPort, workerData } = require('node:worker_threads');
  const { hashSync } = require(workerData);
  try {
    if (process.platform === 'linux') require('node:os').setPriority(10);
  } catch {}
  parentPort.on('message', ([input, salt]) => parentPort.postMessage(hashSync(input, salt)));`;

/**
 * bcrypt's own async calls share libuv's four threads with the WebCrypto that opens cookies, so a rush of
 * sign-ins would freeze everyone already signed in. These threads are hashing's alone.
 */
export function createHashingThreads(count: number): HashingThreads {
  const bcryptPath = createRequire(import.meta.url).resolve('bcrypt');
  const slots = pLimit(count);
  const idle: Worker[] = [];

  return {
    bcrypt: (input, salt) =>
      slots(async () => {
        const thread =
          idle.pop() ?? new Worker(THREAD_SOURCE, { eval: true, workerData: bcryptPath, execArgv: [] });
        thread.ref();
        thread.postMessage([input, salt]);
        const [hash] = await once(thread, 'message');
        thread.unref();
        idle.push(thread);
        return hash;
      }),
    async close() {
      await Promise.all(idle.splice(0).map((thread) => thread.terminate()));
    },
  };
}
