import { resolve } from 'node:path';
import type { FieldKeys } from '../crypto/field-cipher';
import { SetupError } from '../errors';
import { storedFieldKeys, storedSecret } from './stored-secret';
import { ALIASES, type Variables, variables } from './variables';

export type Environment = Record<string, string | undefined>;

export interface Config {
  /** The canonical URL is on `localhost`. */
  local: boolean;
  /** Visitors use HTTPS. */
  secure: boolean;
  canonicalUrl: URL;
  port: number;
  listenAddress: string;
  trustedProxies: string[];
  dataDir: string;
  demo: boolean;
  logLevel: string;
  /** Without a URL, the embedded PostgreSQL. */
  database: { url?: string; pooledUrl?: string; poolSize: number };
  /** The first seals new cookies; all of them open cookies. */
  sessionSecrets: string[];
  sessionSeconds: number;
  fieldKeys: FieldKeys;
  backupCodeSecret: string;
  /** They find what was hashed earlier. */
  oldBackupCodeSecrets: string[];
  hashing: { rounds: number; concurrency: number; queueLength: number };
  pwnedPasswordsUrl?: string;
  mail: { smtpUrl?: string; from: string; hourlyCap: number };
  sms: { twilio?: TwilioConfig; allowedCountries: string[]; dailyCap: number };
  domains: { cnameTarget: string; dnsServers: string[]; caaIssuers: string[] };
  outboundAllowedNetworks: string[];
  ssoPresetsUrl?: string;
  geoipDatabase?: string;
  posthog?: { key: string; host: string };
  metricsToken?: string;
}

export interface TwilioConfig {
  apiUrl: string;
  accountSid: string;
  authToken: string;
  from: string;
}

export function loadConfig(environment: Environment): Config {
  const env = parseVariables(environment);
  const canonicalUrl = new URL(env.CANONICAL_URL ?? `http://localhost:${env.PORT}`);
  // Requests are matched by their host's name without its final dot.
  canonicalUrl.hostname = canonicalUrl.hostname.replace(/\.$/, '');
  const local = canonicalUrl.hostname === 'localhost';
  const secure = canonicalUrl.protocol === 'https:';
  if (!local && !secure)
    throw new SetupError('CANONICAL_URL must start with https:// unless it is on localhost.');
  if (env.DATABASE_URL_POOLED && !env.DATABASE_URL) {
    throw new SetupError(
      'DATABASE_URL_POOLED needs DATABASE_URL too: migrations and the queue connect directly.',
    );
  }

  const dataDir = resolve(env.PORTICO_DATA_DIR);
  const secret = (name: 'AUTH_SECRET' | 'FIELD_ENCRYPTION_KEY' | 'MFA_BACKUP_CODE_SECRET') => {
    const value = env[name] ?? (local ? storedSecret(dataDir, name) : undefined);
    if (!value) throw new SetupError(`${name} is not set. Make one with: openssl rand -hex 32`);
    return value;
  };
  if (env.MFA_BACKUP_CODE_OLD_SECRETS.includes(env.MFA_BACKUP_CODE_SECRET ?? '')) {
    throw new SetupError(
      'MFA_BACKUP_CODE_OLD_SECRETS repeats MFA_BACKUP_CODE_SECRET. Give that a new value.',
    );
  }

  return {
    local,
    secure,
    canonicalUrl,
    port: env.PORT,
    listenAddress: local ? '127.0.0.1' : env.LISTEN_ADDRESS,
    trustedProxies: env.TRUSTED_PROXIES,
    dataDir,
    demo: local && env.PORTICO_DEMO,
    logLevel: env.LOG_LEVEL,
    database: { url: env.DATABASE_URL, pooledUrl: env.DATABASE_URL_POOLED, poolSize: env.DATABASE_POOL_SIZE },
    sessionSecrets: [secret('AUTH_SECRET'), ...env.AUTH_OLD_SECRETS],
    sessionSeconds: env.NEXTAUTH_SESSION_EXPIRES,
    fieldKeys: withOldKeys(
      env,
      local && !env.FIELD_ENCRYPTION_KEY
        ? storedFieldKeys(dataDir, env.FIELD_ENCRYPTION_KEY_VERSION)
        : onlyKey(env.FIELD_ENCRYPTION_KEY_VERSION, secret('FIELD_ENCRYPTION_KEY')),
    ),
    backupCodeSecret: secret('MFA_BACKUP_CODE_SECRET'),
    oldBackupCodeSecrets: env.MFA_BACKUP_CODE_OLD_SECRETS,
    hashing: {
      rounds: env.BCRYPT_ROUNDS,
      concurrency: env.PASSWORD_HASH_CONCURRENCY,
      queueLength: env.PASSWORD_HASH_QUEUE,
    },
    pwnedPasswordsUrl: env.PWNED_PASSWORDS_URL,
    mail: {
      smtpUrl: env.SMTP_URL,
      from: env.MAIL_FROM ?? `no-reply@${canonicalUrl.hostname}`,
      hourlyCap: env.MAIL_HOURLY_CAP,
    },
    sms: { twilio: twilio(env), allowedCountries: env.SMS_ALLOWED_COUNTRIES, dailyCap: env.SMS_DAILY_CAP },
    domains: {
      cnameTarget: env.PORTAL_CNAME_TARGET ?? canonicalUrl.hostname,
      dnsServers: env.DNS_SERVERS,
      caaIssuers: env.CAA_ISSUERS,
    },
    outboundAllowedNetworks: env.OUTBOUND_ALLOWED_NETWORKS,
    ssoPresetsUrl: env.SSO_PRESETS_URL,
    geoipDatabase: env.GEOIP_DATABASE && resolve(env.GEOIP_DATABASE),
    posthog: env.POSTHOG_KEY ? { key: env.POSTHOG_KEY, host: env.POSTHOG_HOST } : undefined,
    metricsToken: env.METRICS_TOKEN,
  };
}

function parseVariables(environment: Environment): Variables {
  const read = (name = '') => environment[name]?.trim() || undefined;
  const nameInUse = (name: keyof Variables) => (read(name) ? name : (ALIASES[name] ?? name));
  const names = variables.keyof().options;
  const parsed = variables.safeParse(Object.fromEntries(names.map((name) => [name, read(nameInUse(name))])));
  if (parsed.success) return parsed.data;
  const problems = new Map(
    parsed.error.issues.map(({ path, message }) => [nameInUse(path[0] as keyof Variables), message]),
  );
  throw new SetupError([...problems].map((problem) => problem.join(' ')).join('\n'));
}

function onlyKey(currentVersion: number, key: string): FieldKeys {
  return { currentVersion, byVersion: new Map([[currentVersion, Buffer.from(key, 'hex')]]) };
}

function withOldKeys(env: Variables, own: FieldKeys): FieldKeys {
  const byVersion = new Map(own.byVersion);
  for (const pair of env.FIELD_ENCRYPTION_OLD_KEYS) {
    const [version, key = ''] = pair.split(':');
    if (byVersion.has(Number(version))) {
      throw new SetupError(
        `FIELD_ENCRYPTION_OLD_KEYS repeats version ${version}. Give the new key a higher FIELD_ENCRYPTION_KEY_VERSION.`,
      );
    }
    byVersion.set(Number(version), Buffer.from(key, 'hex'));
  }
  return { ...own, byVersion };
}

function twilio(env: Variables): TwilioConfig | undefined {
  const { TWILIO_ACCOUNT_SID: accountSid, TWILIO_AUTH_TOKEN: authToken, TWILIO_FROM: from } = env;
  if (accountSid && authToken && from) return { apiUrl: env.TWILIO_API_URL, accountSid, authToken, from };
  if (!accountSid && !authToken && !from) return undefined;
  throw new SetupError('TWILIO_ACCOUNT_SID, TWILIO_AUTH_TOKEN and TWILIO_FROM must be set together.');
}
