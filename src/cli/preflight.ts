import { listen } from '@/server/http-server';
import { readConfig } from './command';
import { reportFailure } from './failure';

// `npm start` runs this ahead of a build, so that a bad setting or a busy port costs nobody a minute.
try {
  await (await listen(readConfig())).drain();
} catch (error) {
  reportFailure(error, false);
}
