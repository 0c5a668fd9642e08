import { markAsText } from './formulas';

export type Cell = string | number | bigint | boolean | Date | null | undefined;

export interface CsvTable {
  header: readonly string[];
  /** The rows, a query's worth at a time. The next page is asked for once the reader has taken this one. */
  pages: AsyncIterable<readonly (readonly Cell[])[]>;
}

/** Excel reads a file without it in the machine's code page. */
export const BYTE_ORDER_MARK = '\ufeff';

function asText(cell: Cell): string {
  if (cell instanceof Date) return cell.toISOString();
  return typeof cell === 'string' ? markAsText(cell) : String(cell ?? '');
}

/** The table as CSV in which no cell is a formula, a page at a time. */
export async function* csvText({ header, pages }: CsvTable): AsyncGenerator<string> {
  const { stringify } = await import('csv-stringify/sync');
  const lines = (rows: readonly (readonly Cell[])[]) =>
    stringify(
      rows.map((row) => row.map(asText)),
      { quoted_match: /[;\t]/ },
    );
  yield lines([header]);
  for await (const rows of pages) if (rows.length > 0) yield lines(rows);
}

/** A download. A failure part-way breaks the connection, so half a file never passes for a whole one. */
export function csvResponse(fileName: string, table: CsvTable): Response {
  const text = csvText(table);
  const body = new ReadableStream<Uint8Array>({
    start: (stream) => stream.enqueue(Buffer.from(BYTE_ORDER_MARK)),
    async pull(stream) {
      const { done, value } = await text.next();
      if (done) stream.close();
      else stream.enqueue(Buffer.from(value));
    },
    async cancel() {
      await text.return(undefined);
    },
  });
  return new Response(body, {
    headers: {
      'content-type': 'text/csv; charset=utf-8',
      'content-disposition': `attachment; filename="${fileName.replace(/[^\w.-]/g, '_')}"`,
      'cache-control': 'no-store',
    },
  });
}
