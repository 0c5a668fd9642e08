import { KeyObject, type webcrypto, X509Certificate } from 'node:crypto';
import { ago, DAY, fromNow } from '@/platform/clock';
import { escaped } from '@/platform/markup';
import type { SamlKeyPair } from '../settings';
import type { OwnAddresses, ProviderServices } from '../types';
import { NAMESPACES } from './xml';

const KEY = {
  name: 'RSASSA-PKCS1-v1_5',
  hash: 'SHA-256',
  modulusLength: 2048,
  publicExponent: new Uint8Array([1, 0, 1]),
};
const LIFETIME = 3650 * DAY;

/** In order of preference. The last wraps the key of one of the others. */
export const ENCRYPTION_METHODS: string[] = [
  'http://www.w3.org/2009/xmlenc11#aes256-gcm',
  'http://www.w3.org/2009/xmlenc11#aes128-gcm',
  'http://www.w3.org/2001/04/xmlenc#aes256-cbc',
  'http://www.w3.org/2001/04/xmlenc#aes128-cbc',
  'http://www.w3.org/2001/04/xmlenc#rsa-oaep-mgf1p',
];

export async function createSamlKeyPair({ clock }: Pick<ProviderServices, 'clock'>): Promise<SamlKeyPair> {
  // The certificate library refuses to load without it.
  await import('reflect-metadata');
  const { X509CertificateGenerator } = await import('@peculiar/x509');
  const keys = await crypto.subtle.generateKey(KEY, true, ['sign', 'verify']);
  const certificate = await X509CertificateGenerator.createSelfSigned(
    { name: 'CN=Portico', keys, notBefore: ago(clock, DAY), notAfter: fromNow(clock, LIFETIME) },
    crypto,
  );
  const privateKey = KeyObject.from(keys.privateKey as webcrypto.CryptoKey);
  return {
    privateKey: String(privateKey.export({ type: 'pkcs8', format: 'pem' })),
    certificate: certificate.toString('pem'),
  };
}

/**
 * Portico's own metadata. It needs nothing of the provider's, so it can be handed over first. node-saml's
 * cannot name the way to wrap a key, nor offer a signing key without promising to sign every request.
 */
export function renderSamlMetadata(
  { certificate }: Pick<SamlKeyPair, 'certificate'>,
  { entityId, callbackUrl }: OwnAddresses,
): string {
  const base64 = new X509Certificate(certificate).raw.toString('base64');
  const keyInfo = `<ds:KeyInfo><ds:X509Data><ds:X509Certificate>${base64}</ds:X509Certificate></ds:X509Data></ds:KeyInfo>`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<EntityDescriptor xmlns="${NAMESPACES.metadata}" xmlns:ds="${NAMESPACES.signature}" entityID="${escaped(entityId)}">
  <SPSSODescriptor protocolSupportEnumeration="${NAMESPACES.protocol}" WantAssertionsSigned="true">
    <KeyDescriptor use="signing">${keyInfo}</KeyDescriptor>
    <KeyDescriptor use="encryption">
      ${keyInfo}
      ${ENCRYPTION_METHODS.map((method) => `<EncryptionMethod Algorithm="${method}"/>`).join('\n      ')}
    </KeyDescriptor>
    <AssertionConsumerService index="0" isDefault="true" Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST" Location="${escaped(callbackUrl)}"/>
  </SPSSODescriptor>
</EntityDescriptor>
`;
}
