import { refuseRow } from '../problems';
import { type Fields, fieldKey } from '../reading/fields';

/** Phrases separated by commas, compared as column names are. */
const words = (list: string) => new Set(list.split(',').map(fieldKey));

const YES = words('true, t, yes, y, on, có, đúng, はい');
const NO = words('false, f, no, n, off, không, sai, いいえ');
const ACTIVE = words('active, enabled, activated, hoạt động, đang hoạt động, đã kích hoạt, 有効, 利用中');
const INACTIVE = words(
  `inactive, disabled, deactivated, blocked, banned, suspended, locked, closed, archived, deleted,
   khóa, bị khóa, đã khóa, ngừng hoạt động, không hoạt động, vô hiệu, 無効, 停止, 停止中, 退会, 退会済み`,
);
const VERIFIED = words('verified, confirmed, đã xác minh, đã xác thực, 確認済み, 認証済み');
const UNVERIFIED = words('unverified, unconfirmed, pending, chưa xác minh, chưa xác thực, 未確認, 未認証');

const EPOCH = /^(\d{10}|\d{13})(\.\d+)?$/;
const DATES = [
  /^(19|[2-9]\d)\d\d\s?[-/.年]\s?\d\d?\s?[-/.月]\s?\d/,
  /^\d\d?[-/.]\s?\d\d?[-/.]\s?\d\d/,
  /^(?=.*\d\D+\d\d).{0,16}\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)/i,
  /^(19|20)\d\d[01]\d[0-3]\d(T|$)/,
  // A spreadsheet's count of days.
  /^[3-6]\d{4}([.,]\d+)?$/,
  EPOCH,
];
/** "Never" is written as the first day of MySQL, .NET, SQL Server or Unix, with the year first or last. */
const NEVER = /^((0000|0001|1900|1970)([-/.]0?[01]){2}|(0?[01][-/.]){2}(0000|0001|1900|1970))(?!\d)/;

function meaning(text: string, yes?: Set<string>, no?: Set<string>): boolean | undefined {
  // A spreadsheet may write 1 as 1.00 or 1.0E+00.
  if (/^[01]([.,]0+)?(e\+?0+)?$/i.test(text)) return text.startsWith('1');
  // A key has no hyphens, and -1 is not 1.
  if (/^-\d/.test(text) || text.length > 40) return;
  const key = fieldKey(text);
  if (YES.has(key) || yes?.has(key)) return true;
  if (NO.has(key) || no?.has(key)) return false;
}

const isDate = (text: string): boolean => DATES.some((date) => date.test(text));
export const isStatusWord = (text: string): boolean =>
  [ACTIVE, INACTIVE, VERIFIED, UNVERIFIED].some((list) => list.has(fieldKey(text)));

/** For a column that holds yes or no, or the time at which something happened. */
function happened(text: string, yes?: Set<string>, no?: Set<string>): boolean | undefined {
  return meaning(text, yes, no) ?? (NEVER.test(text) ? false : isDate(text) || undefined);
}

/** Undefined for an empty cell. A value that is not understood fails the row, and so never means yes. */
const answer =
  (understand: (text: string) => boolean | undefined) =>
  (row: Fields, column: string): boolean | undefined => {
    const text = row.text(column);
    return text === undefined ? text : (understand(text) ?? refuseRow('notYesOrNo', { field: column }));
  };

type Answer = ReturnType<typeof answer>;

export const flag: Answer = answer(happened);
export const isActive: Answer = answer((text) => meaning(text, ACTIVE, INACTIVE));
export const isDisabled: Answer = answer((text) => happened(text, INACTIVE, ACTIVE));
export const isVerified: Answer = answer((text) => happened(text, VERIFIED, UNVERIFIED));

/** For a column that holds anything at all, such as a sealed secret or a list, when someone has the thing. */
export function isPresent(row: Fields, column: string): boolean {
  const value = row.value(column);
  if (typeof value === 'object') return Object.keys(value ?? {}).length > 0;
  const text = row.text(column);
  return (
    text !== undefined && !/^(none|\[\]|\{\})$/i.test(text) && happened(text, ACTIVE, INACTIVE) !== false
  );
}

/** A spreadsheet may have respelled the date, leaving day and month in doubt. Mostly the year settles it. */
export function isInFuture(row: Fields, column: string, now: Date): boolean {
  const date = row.text(column);
  if (date === undefined || date === '0' || NEVER.test(date)) return false;
  if (date === 'infinity') return true;
  if (EPOCH.test(date)) return Number(date) * (Number(date) < 1e11 ? 1000 : 1) > now.getTime();
  const moment = /^\d{4}-\d\d-\d\d/.test(date)
    ? Date.parse(date.replace(/(:\d\d(?:\.\d+)?[+-]\d\d)$/, '$1:00'))
    : Number.NaN;
  if (!Number.isNaN(moment)) return moment > now.getTime();
  const year = Number(/\b(19|[2-9]\d)\d\d\b/.exec(date)?.[0]);
  if (!year || year === now.getUTCFullYear()) refuseRow('dateUnclear', { field: column });
  return year > now.getUTCFullYear();
}
