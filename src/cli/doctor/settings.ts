import { statSync } from 'node:fs';
import type { Config } from '@/platform/config/config';
import { type Finding, warnOr } from './findings';

const SAFE_ROUNDS = 10;

/** What starts without complaint, and is probably a mistake. */
export function checkSettings(config: Config): Finding[] {
  const { local, canonicalUrl, trustedProxies, hashing, fieldKeys } = config;
  const fieldKey = fieldKeys.byVersion.get(fieldKeys.currentVersion)?.toString('hex');
  const secrets = [config.sessionSecrets[0], config.backupCodeSecret, fieldKey];
  const envFileMode = statSync('.env', { throwIfNoEntry: false })?.mode ?? 0;
  return warnOr(
    'configuration',
    [
      !local &&
        trustedProxies.length === 0 &&
        "TRUSTED_PROXIES is not set, so all visitors share your proxy's address and its rate limits. Set it to that address.",
      hashing.rounds < SAFE_ROUNDS &&
        `BCRYPT_ROUNDS is ${hashing.rounds}, which makes stolen hashes cheap to crack. Unset it to use 12.`,
      new Set(secrets).size < secrets.length &&
        'AUTH_SECRET, FIELD_ENCRYPTION_KEY and MFA_BACKUP_CODE_SECRET should all differ. See docs/operators/keys.md for changing one.',
      !local && (envFileMode & 0o004) > 0 && 'Every user of this machine can read .env. Run: chmod 600 .env',
    ],
    `${local ? 'Local mode' : 'Production'}, at ${canonicalUrl.origin}.`,
  );
}
