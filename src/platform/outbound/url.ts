import { isIP } from 'node:net';
import type { Config } from '../config/config';
import { invalidField } from '../errors';
import { mayConnect } from './address-rule';

const MAX_URL_LENGTH = 2048;

/**
 * Checks a URL that a tenant typed, as far as that needs no network, for an early and clear refusal. What a
 * name resolves to can change, so `sendOutbound` judges that at each connection.
 */
export function parseOutboundUrl({ outboundAllowedNetworks }: Config, typed: string, field = 'url'): URL {
  const text = typed.trim();
  if (text.length > MAX_URL_LENGTH) throw invalidField(field, 'errors.tooLong');
  const url = /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (!url || url.username || url.password) throw invalidField(field, 'integrations.url.invalid');

  const https = url.protocol === 'https:';
  const address = addressIn(url.hostname);
  if (address && !mayConnect({ address, https: true }, outboundAllowedNetworks)) {
    throw invalidField(field, 'integrations.url.private');
  }
  const mayBeListed = address
    ? mayConnect({ address, https }, outboundAllowedNetworks)
    : outboundAllowedNetworks.length > 0;
  if (!https && !mayBeListed) throw invalidField(field, 'integrations.url.needsHttps');
  url.hash = '';
  return url;
}

function addressIn(hostname: string): string | undefined {
  if (/(^|\.)localhost\.?$/.test(hostname)) return '127.0.0.1';
  const bare = hostname.replace(/^\[|\]$/g, '');
  return isIP(bare) ? bare : undefined;
}
