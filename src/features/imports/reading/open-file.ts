import type { Tenant } from '@/platform/db/models';
import type { Encoding } from '../encodings';
import { formatOfObject, formatOfTable } from '../formats/detect';
import type { Format, FormatName } from '../formats/format';
import { refuseFile } from '../problems';
import { type FoundEncoding, findEncoding } from './encoding';
import { type Entry, type Fields, fieldKey } from './fields';
import { jsonEntries } from './json';
import { isJsonLines, jsonLineEntries } from './json-lines';
import { linesOf, type Piece, piecesOf } from './lines';
import { firstOf, type Source } from './source';
import { findHeader, tableEntries } from './table';

const HEAD_LINES = 30;
const HEAD_ENTRIES = 100;
const STARTS_LIKE_JSON = /^\s*(\{|\[\s*([{\]]|$))/;

export interface FileFacts extends FoundEncoding {
  format: FormatName;
  /** The columns of Portico's CSV that it has no use for, in case one is misspelled. */
  ignoredColumns: string[];
}

export interface OpenFile {
  facts: FileFacts;
  entries(): AsyncIterable<Entry>;
  formatOf(fields: Fields): Format | undefined;
  /** How far the latest reading has come. */
  bytesRead(): number;
}

async function* filled(pieces: AsyncIterable<Piece>): AsyncGenerator<Piece> {
  for await (const piece of pieces) if (/[^\s,;|"]/.test(piece.text)) yield piece;
}

/** Finds out how a file is written and which system wrote it, or refuses it. */
export async function openFile(source: Source, tenant: Tenant, chosen?: Encoding): Promise<OpenFile> {
  const found = await findEncoding(source, {
    chosen,
    region: tenant.phoneRegion,
    locale: tenant.defaultLocale,
  });
  let bytes = 0;
  const bytesRead = () => bytes;
  async function* counted(): AsyncGenerator<Buffer> {
    bytes = 0;
    for await (const chunk of source()) {
      bytes += chunk.length;
      yield chunk;
    }
  }
  const pieces = () => piecesOf(counted, found.encoding);
  const head = await firstOf(filled(pieces()), HEAD_LINES);
  const texts = head.map(({ text }) => text);
  if (head.length === 0) refuseFile('empty');

  if (STARTS_LIKE_JSON.test(texts.slice(0, 2).join(''))) {
    const entries = isJsonLines(texts)
      ? () => jsonLineEntries(linesOf(pieces()))
      : () => jsonEntries(pieces());
    const facts = { ...found, format: await firstFormat(entries()), ignoredColumns: [] };
    return { facts, entries, formatOf: formatOfObject, bytesRead };
  }

  const header = findHeader(head, (fields) => formatOfTable(fields) !== undefined);
  const format = formatOfTable(header.fields) as Format;
  format.checkHeader?.(header.fields);
  const known = format.columns?.map(fieldKey);
  const ignored = known
    ? header.columns.filter((name) => name && !known.includes(fieldKey(name.normalize('NFKC'))))
    : [];
  return {
    facts: { ...found, format: format.name, ignoredColumns: ignored.slice(0, 20).map(printable) },
    entries: () => tableEntries(linesOf(pieces()), header),
    formatOf: () => format,
    bytesRead,
  };
}

const printable = (column: string) => column.slice(0, 40).replace(/\p{C}/gu, '');

async function firstFormat(entries: AsyncIterable<Entry>): Promise<FormatName> {
  let count = 0;
  for await (const entry of entries) {
    const format = 'fields' in entry && formatOfObject(entry.fields);
    if (format) return format.name;
    if (++count === HEAD_ENTRIES) break;
  }
  return refuseFile(count === 0 ? 'empty' : 'unknownJson');
}
