import { z } from 'zod';
import { isDatabaseOutage } from '@/platform/db/failures';
import type { Services } from '@/platform/services';

const encoded = (max: number) =>
  z
    .string()
    .max(max)
    .regex(/^[\w-]*={0,2}$/);
const credential = { id: encoded(1400), rawId: encoded(1400), type: z.literal('public-key') };

/** What a browser's `navigator.credentials.create` gives, as JSON. */
export const attestationInput = z.object({
  ...credential,
  response: z.object({
    clientDataJSON: encoded(4096),
    attestationObject: encoded(16_384),
    transports: z
      .array(z.string().regex(/^[a-z-]{1,20}$/))
      .max(10)
      .optional(),
  }),
});

/** What a browser's `navigator.credentials.get` gives, as JSON. */
export const assertionInput = z.object({
  ...credential,
  response: z.object({
    clientDataJSON: encoded(4096),
    authenticatorData: encoded(4096),
    signature: encoded(8192),
    userHandle: encoded(128).optional(),
  }),
});

export type Attestation = z.output<typeof attestationInput>;
export type Assertion = z.output<typeof assertionInput>;

/** SimpleWebAuthn throws to refuse. Only a database outage is not the passkey's fault. */
export function asRefusal({ log }: Services): (err: unknown) => null {
  return (err) => {
    if (isDatabaseOutage(err)) throw err;
    log.debug({ err }, 'passkey refused');
    return null;
  };
}
