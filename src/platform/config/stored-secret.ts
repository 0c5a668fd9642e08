import { randomBytes } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SetupError } from '../errors';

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
