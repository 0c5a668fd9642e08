import type { Config } from '../config/config';
import { AppError } from '../errors';
import type { HeaderSource, Visitor } from './visitor';

/** Browsers name the page that sent a request. Scripts and servers name none, and are served. */
export function assertOwnOrigin({ canonicalUrl }: Config, headers: HeaderSource, visitor: Visitor): void {
  const origin = headers.get('origin');
  if (!origin) return;
  const own = new URL(canonicalUrl);
  own.hostname = visitor.hostname;
  // A vanity domain may name a port of its own, which only the Host header shows.
  const onOwnPort = !visitor.onCanonicalHost && origin === `${own.protocol}//${headers.get('host')}`;
  if (origin !== own.origin && !onOwnPort) {
    throw new AppError('FORBIDDEN', { message: 'errors.foreignOrigin', reason: 'foreign_origin' });
  }
}

/** A tenant controls its vanity host's DNS, so credentials and account changes never pass through it. */
export function assertCanonicalHost(visitor: Visitor): void {
  if (!visitor.onCanonicalHost) {
    throw new AppError('FORBIDDEN', { message: 'errors.canonicalHostOnly', reason: 'vanity_host' });
  }
}
