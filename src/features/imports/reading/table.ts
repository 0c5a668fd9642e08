import { unmarkText } from '@/platform/csv/formulas';
import { refuseFile } from '../problems';
import { type Entry, Fields, fieldKey } from './fields';
import type { Line } from './lines';
import { cellsOf, recordsOf } from './records';

const DELIMITERS = [',', ';', '\t', '|'];

export interface Header {
  line: number;
  delimiter: string;
  /** As the file spells them. */
  columns: string[];
  /** A row with every column empty. */
  fields: Fields;
}

const keysOf = (cells: string[]) => cells.map((cell) => fieldKey(cell.normalize('NFKC')));
const rowOf = (keys: string[], cells: string[]) =>
  new Fields(new Map(keys.map((key, at) => [key, cells[at]])));

/** The first line that names columns we know, split the way that gives the most. A title above it is passed. */
export function findHeader(head: Line[], isHeader: (fields: Fields) => boolean): Header {
  for (const { line, text } of head) {
    const [header] = DELIMITERS.map((delimiter) => {
      const columns = cellsOf(text ?? '', delimiter)?.map((cell) => cell.trim()) ?? [];
      return { line, delimiter, columns, fields: rowOf(keysOf(columns), []) };
    })
      .filter(({ fields }) => isHeader(fields))
      .sort((a, b) => b.columns.length - a.columns.length);
    if (!header) continue;
    const repeated = keysOf(header.columns).findIndex((key, at, keys) => key && keys.indexOf(key) < at);
    if (repeated >= 0) refuseFile('repeatedColumn', { line, position: repeated + 1 });
    return header;
  }
  return refuseFile('noHeader');
}

/** Undoes both ways of telling a spreadsheet that a cell is text: `'+84…` and `="090…"`. */
function cellText(cell: string): string {
  return /^="([^"]*)"$/.exec(cell)?.[1] ?? unmarkText(cell);
}

export async function* tableEntries(lines: AsyncIterable<Line>, header: Header): AsyncGenerator<Entry> {
  const keys = keysOf(header.columns);
  const width = keys.findLastIndex(Boolean) + 1;
  const isFilled = (cell: string) => cell.trim() !== '';
  // Exports that were joined into one file.
  const repeatsHeader = (cells: string[]) => header.columns.every((name, at) => name === cells[at]?.trim());

  async function* belowHeader(): AsyncGenerator<Line> {
    for await (const line of lines) if (line.line > header.line) yield line;
  }

  for await (const record of recordsOf(belowHeader(), header.delimiter)) {
    if ('cause' in record) {
      yield record;
      continue;
    }
    const { line, cells } = record;
    if (!cells.some(isFilled) || repeatsHeader(cells)) continue;
    yield cells.slice(width).some(isFilled)
      ? { line, cause: { code: 'extraCells', values: { found: cells.length, expected: width } } }
      : { line, fields: rowOf(keys, cells.map(cellText)) };
  }
}
