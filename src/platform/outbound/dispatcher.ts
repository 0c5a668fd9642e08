import { lookup } from 'node:dns';
import { isIP, type LookupFunction } from 'node:net';
import { Agent, buildConnector, type Dispatcher } from 'undici';
import { SECOND } from '../clock';
import { mayConnect } from './address-rule';
import { OutboundError } from './errors';

const CONNECT_TIMEOUT = 5 * SECOND;

/** Judges the very address that the socket is given, so a name cannot change between check and use. */
export function createGuardedDispatcher(allowedNetworks: string[]): Dispatcher {
  const connectorFor = (https: boolean): buildConnector.connector => {
    const allowed = (address: string) => mayConnect({ address, https }, allowedNetworks);
    const connect = buildConnector({ timeout: CONNECT_TIMEOUT, lookup: lookupOnly(allowed) });
    // Node looks nothing up for a literal address.
    return (options, done) =>
      isIP(options.hostname) && !allowed(options.hostname)
        ? queueMicrotask(() => done(new OutboundError('blocked'), null))
        : connect(options, done);
  };
  const [secure, plain] = [connectorFor(true), connectorFor(false)];
  return new Agent({
    connect: (options, done) => (options.protocol === 'https:' ? secure : plain)(options, done),
  });
}

function lookupOnly(allowed: (address: string) => boolean): LookupFunction {
  return (hostname, options, done) =>
    lookup(hostname, { ...options, all: true }, (error, found) => {
      const usable = error ? [] : found.filter(({ address }) => allowed(address));
      const [first] = usable;
      if (!first) done(error ?? new OutboundError('blocked'), []);
      else if (options.all) done(null, usable);
      else done(null, first.address, first.family);
    });
}
