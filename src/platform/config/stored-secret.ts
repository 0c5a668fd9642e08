import { randomBytes } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { FieldKeys } from '../crypto/field-cipher';
import { SetupError } from '../errors';

const FIRST_KEY = 'FIELD_ENCRYPTION_KEY';
const KEY_FILE = /^FIELD_ENCRYPTION_KEY(?:\.([1-9]\d{0,5}))?$/;
/** 64 hex digits, generated once into the data folder. Processes that race all read the winner's. */
export function storedSecret(dataDir: string, name: string): string {
  const folder = join(dataDir, 'secrets');
  const file = join(folder, name);
  try {
    if (!existsSync(file)) {
      // The data folder stays open to others: under root, PostgreSQL runs as another user.
      mkdirSync(dataDir, { recursive: true });
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      createWhole(file, randomBytes(32).toString('hex'));
    }
    return readFileSync(file, 'utf8').trim();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new SetupError(`PORTICO_DATA_DIR must be a folder this user can write; ${dataDir} gave ${code}.`);
  }
}

function createWhole(file: string, content: string): void {
  const draft = `${file}.${process.pid}`;
  writeFileSync(draft, content, { mode: 0o600, flush: true });
  try {
    linkSync(draft, file);
  } catch (error) {
    if (!existsSync(file)) throw error;
  } finally {
    rmSync(draft);
  }
}

/**
 * Local mode's field keys: the first is generated on demand, and each later one is a file beside it that
 * ends in its version. The highest is the current one.
 */
export function storedFieldKeys(dataDir: string, firstVersion: number): FieldKeys {
  const folder = join(dataDir, 'secrets');
  const found = existsSync(folder) ? readdirSync(folder).filter((name) => KEY_FILE.test(name)) : [];
  const byVersion = new Map<number, Buffer>();
  for (const name of found.length ? found : [FIRST_KEY]) {
    const key = storedSecret(dataDir, name);
    if (!/^[0-9a-f]{64}$/i.test(key)) {
      throw new SetupError(`${join(folder, name)} must hold 64 hex digits. Put back your copy of it.`);
    }
    byVersion.set(Number(KEY_FILE.exec(name)?.[1] ?? firstVersion), Buffer.from(key, 'hex'));
  }
  return { currentVersion: Math.max(...byVersion.keys()), byVersion, inDataFolder: true };
}

/** Generates the key of that version, and returns its file. */
export function addStoredFieldKey(dataDir: string, version: number): string {
  const name = `${FIRST_KEY}.${version}`;
  storedSecret(dataDir, name);
  return join(dataDir, 'secrets', name);
}
