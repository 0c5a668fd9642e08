import { SetupError } from '@/platform/errors';
import type { Services } from '@/platform/services';

/** Reads only, and before migrations: a start with a wrong key must not write anything. */
export async function assertFieldKeys({ pool, config, cipher }: Services): Promise<void> {
  const table = await pool.query(`SELECT WHERE to_regclass('field_key_checks') IS NOT NULL`);
  if (!table.rowCount) return;
  const { rows } = await pool.query<{ version: number; sample: string }>(
    'SELECT version, sample FROM field_key_checks',
  );
  for (const { version, sample } of rows) {
    if (!config.fieldKeys.byVersion.has(version)) {
      throw new SetupError(
        `FIELD_ENCRYPTION_OLD_KEYS lacks key version ${version}, which this database uses. Add it as ${version}:KEY until "portico keys rotate" says it can go.`,
      );
    }
    try {
      cipher.decrypt(sample);
    } catch {
      const variable =
        version === config.fieldKeys.currentVersion ? 'FIELD_ENCRYPTION_KEY' : 'FIELD_ENCRYPTION_OLD_KEYS';
      throw new SetupError(
        `${variable} is not the key that this database knows as version ${version}. Restore that key; a new one needs a new version.`,
      );
    }
  }
}

export async function recordFieldKey(services: Services): Promise<void> {
  const { count } = await services.db.fieldKeyCheck.createMany({
    data: { version: services.config.fieldKeys.currentVersion, sample: services.cipher.encrypt('portico') },
    skipDuplicates: true,
  });
  // Another instance may have recorded a different key a moment ago.
  if (!count) await assertFieldKeys(services);
}
