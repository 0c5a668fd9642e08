import type { Key, ReactNode } from 'react';
import { cx } from './cx';

export interface Column<Row> {
  header: string;
  cell(row: Row): ReactNode;
  align?: 'right';
  /** For a column of buttons: only screen readers get its header. */
  hideHeader?: boolean;
  className?: string;
}

export interface TableProps<Row> {
  caption: string;
  columns: Column<Row>[];
  rows: readonly Row[];
  rowKey(row: Row, index: number): Key;
  /** Shown in place of a table with no rows. */
  empty?: ReactNode;
}

/** On a phone each row becomes a block of labelled values. */
export function Table<Row>({ caption, columns, rows, rowKey, empty }: TableProps<Row>): ReactNode {
  if (rows.length === 0 && empty) return empty;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a wide table must scroll by keyboard too
    <div tabIndex={0} className="relative overflow-x-auto">
      <table className="w-full text-left max-sm:block">
        <caption className="sr-only">{caption}</caption>
        <thead className="border-b max-sm:sr-only">
          <tr>
            {columns.map(({ header, align, hideHeader }) => (
              <th
                key={header}
                scope="col"
                className={cx(
                  'whitespace-nowrap px-3 pb-2 font-medium text-muted text-xs first:pl-0 last:pr-0',
                  align && 'text-right',
                )}
              >
                <span className={cx(hideHeader && 'sr-only')}>{header}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody className="divide-y max-sm:block">
          {rows.map((row, index) => (
            <tr
              key={rowKey(row, index)}
              className="max-sm:grid max-sm:grid-cols-1 max-sm:gap-1.5 max-sm:py-3"
            >
              {columns.map(({ header, cell, align, hideHeader, className }) => (
                <td
                  key={header}
                  data-label={hideHeader ? undefined : header}
                  className={cx(
                    'max-sm:flex max-sm:items-baseline max-sm:gap-3 sm:p-3 sm:last:pr-0 sm:first:pl-0',
                    'before:w-24 before:shrink-0 before:text-muted before:text-xs max-sm:data-label:before:content-[attr(data-label)]',
                    align && 'tabular-nums sm:text-right',
                    className,
                  )}
                >
                  <div className="max-sm:wrap-anywhere min-w-0">{cell(row)}</div>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
