import { networkOf } from '@/platform/http/network';
import { ADDRESS_HEADER } from '@/platform/http/visitor';
import type { Listener } from './listener';
import type { Turns } from './turns';

const CHECK = /^\/api\/(auth\/verify|trpc\/auth\.getSession)(\?|$)/;

/** Lets `turns` see the session checks among a listener's requests. */
export function notingChecks(turns: Turns, listener: Listener): Listener {
  return (request, response) =>
    CHECK.test(request.url ?? '')
      ? turns.check(() => listener(request, response))
      : listener(request, response);
}

/** For a listener whose requests are costly, and already settled. */
export function inTurns(turns: Turns, listener: Listener): Listener {
  return (request, response) => {
    const caller = networkOf({ address: String(request.headers[ADDRESS_HEADER]) });
    return turns.take(caller, response, () => listener(request, response));
  };
}
