import { readFileSync, statSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { SetupError } from '../errors';
import { decodeSavedText } from '../saved-text';
import type { Environment } from './config';

/** A setting, whose value may span lines inside quotes, or else any other line that is not blank. */
const ENTRY = /(?:export +)?([\w.-]+)[^\S\n]*=[^\S\n]*((?:"[^"]*"|'[^']*')?.*)|\S.*/g;

/**
 * The settings in a `.env` file, if there is one. Node's own reader loses a setting after a byte-order mark
 * or a stray line without a word, so it is given one clean setting at a time.
 */
export function readEnvFile(path: string): Environment {
  const text = readText(path).replace(/\r\n?/g, '\n');
  const settings: Environment = {};
  for (const { 0: line, 1: name, 2: value, index } of text.matchAll(ENTRY)) {
    if (name) Object.assign(settings, parseEnv(`${name}=${value}`));
    else if (!line.startsWith('#')) {
      // The line itself may be a secret.
      const number = text.slice(0, index).split('\n').length;
      throw new SetupError(`Line ${number} of ${path} must be NAME=value, or a comment that starts with #.`);
    }
  }
  return settings;
}

function readText(path: string): string {
  // A folder of that name is a Python environment.
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory() !== false) return '';
  let text: string | undefined;
  try {
    text = decodeSavedText(readFileSync(path));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new SetupError(`${path} cannot be read (${code}). Let this user read it.`);
  }
  if (text === undefined || text.includes('\0'))
    throw new SetupError(`${path} is not UTF-8. Save it as UTF-8.`);
  return text;
}
