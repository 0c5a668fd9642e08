import { createHash } from 'node:crypto';
import { z } from 'zod';
import { SetupError } from '@/platform/errors';

// A backup is lines of JSON: the header, then for each table a heading and one array of text values for
// each row, then a trailer with the SHA-256 of all the lines before it.

export const FORMAT = 1;

const headerSchema = z.object({
  porticoBackup: z.literal(FORMAT),
  createdAt: z.string(),
  /** Checksums by name. */
  migrations: z.record(z.string(), z.string()),
  keySamples: z.array(z.string()),
  /** By variable: a keyed hash that shows whether a secret is the same one. */
  secretMarks: z.record(z.string(), z.string()),
  sequences: z.record(z.string(), z.string()),
});

const headingSchema = z.object({ table: z.string(), columns: z.array(z.string()) });

export type Header = z.infer<typeof headerSchema>;
export type Heading = z.infer<typeof headingSchema>;

/** Rows stay the JSON they were read as: only PostgreSQL needs to parse them. */
export interface Batch extends Heading {
  rows: string[];
}

const BATCH_CHARACTERS = 2 * 1024 * 1024;

export const notABackup = (): SetupError => new SetupError('This is not a file made by "portico backup".');
export const damaged = (): SetupError =>
  new SetupError('The backup has been edited, damaged or cut short. Nothing was restored.');

/** Joins groups of lines into text, and adds the trailer. */
export async function* writeLines(groups: AsyncIterable<unknown[]>): AsyncGenerator<string> {
  const digest = createHash('sha256');
  for await (const group of groups) {
    const text = group.map((line) => `${JSON.stringify(line)}\n`).join('');
    digest.update(text);
    yield text;
  }
  yield `${JSON.stringify({ sha256: digest.digest('hex') })}\n`;
}

/** Reads the header at once. `batches` ends without an error only if the whole backup is intact. */
export async function parseBackup(
  lines: AsyncGenerator<string>,
): Promise<{ header: Header; batches: AsyncGenerator<Batch> }> {
  const first: string = (await lines.next()).value ?? '';
  const parsed = parseObject(first);
  if (Number(parsed.porticoBackup) > FORMAT) {
    throw new SetupError('The backup is newer than this Portico. Upgrade Portico.');
  }
  const header = headerSchema.safeParse(parsed).data;
  if (!header) throw first.includes('porticoBackup') ? damaged() : notABackup();
  return { header, batches: readBatches(first, lines) };
}

async function* readBatches(first: string, lines: AsyncIterable<string>): AsyncGenerator<Batch> {
  const digest = createHash('sha256').update(`${first}\n`);
  let batch: Batch | undefined;
  let size = 0;
  let intact = false;
  for await (const line of lines) {
    if (intact) throw damaged();
    const isRow = line.startsWith('[');
    if (batch && (!isRow || size > BATCH_CHARACTERS)) {
      yield batch;
      [batch, size] = [{ ...batch, rows: [] }, 0];
    }
    if (batch && isRow) {
      batch.rows.push(line);
      size += line.length;
    } else {
      const parsed = parseObject(line);
      const heading = headingSchema.safeParse(parsed).data;
      if (heading) batch = { ...heading, rows: [] };
      else if (parsed.sha256 === digest.copy().digest('hex')) intact = true;
      else throw damaged();
    }
    digest.update(`${line}\n`);
  }
  if (!intact) throw damaged();
}

function parseObject(line: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(line));
  } catch {
    return {};
  }
}
