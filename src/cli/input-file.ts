import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { resolve } from 'node:path';
import { MAX_UPLOAD_BYTES, MAX_UPLOAD_MEGABYTES } from '@/features/imports/limits';
import { type Source, sourceOf } from '@/features/imports/reading/source';
import { SetupError } from '@/platform/errors';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
};

export interface InputFile {
  source: Source;
  size: number;
}

/** A pipe can be read only once, and what it carries must not be left on disk. */
async function holdInMemory(pipe: AsyncIterable<Buffer>): Promise<InputFile> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of pipe) {
    size += chunk.length;
    if (size > MAX_UPLOAD_BYTES) {
      throw new SetupError(`A pipe may carry up to ${MAX_UPLOAD_MEGABYTES} MB. Name the file instead.`);
    }
    chunks.push(chunk);
  }
  return { source: sourceOf(Buffer.concat(chunks)), size };
}

/** `npm run` moves to the project's root, and a path is meant from where it was typed. */
export function pathAsTyped(typed: string): string {
  return resolve((process.env.npm_lifecycle_event === 'cli' && process.env.INIT_CWD) || '', typed);
}

/** A file named on the command line, or standard input for `-`. */
export async function inputFile(typed: string): Promise<InputFile> {
  if (typed === '-' || typed === '/dev/stdin') return holdInMemory(process.stdin);
  const path = pathAsTyped(typed);
  try {
    const handle = await open(path);
    const stats = await handle.stat();
    if (!stats.isFile()) return await holdInMemory(handle.createReadStream());
    await handle.close();
    return { source: () => createReadStream(path), size: stats.size };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw code ? new SetupError(`Cannot read ${path}: ${REASONS[code] ?? code}.`) : error;
  }
}
