import { RowRefusal, refuseRow, skipRow } from '../problems';
import type { Fields } from '../reading/fields';
import type { Draft, Format } from './format';

/** A spreadsheet may have respelled the date, leaving day and month in doubt. Mostly the year settles it. */
function isInFuture(date: string, now: Date): boolean {
  const moment = /^\d{4}-\d\d-\d\d/.test(date)
    ? Date.parse(date.replace(/(:\d\d(?:\.\d+)?[+-]\d\d)$/, '$1:00'))
    : Number.NaN;
  if (!Number.isNaN(moment)) return moment > now.getTime();
  if (date === 'infinity') return true;
  const year = Number(/\b(19|2\d)\d\d\b/.exec(date)?.[0]);
  if (!year || year === now.getUTCFullYear()) refuseRow('dateUnclear', { field: 'banned_until' });
  return year > now.getUTCFullYear();
}

/** The application could put anything in the metadata, and that must not cost someone their account. */
function nameIn(fields: Fields): Pick<Draft, 'name' | 'losesName'> {
  try {
    const profile = fields.nested('raw_user_meta_data');
    return {
      name: profile.text('full_name', 'name', 'display_name') ?? profile.joined('first_name', 'last_name'),
    };
  } catch (thrown) {
    if (thrown instanceof RowRefusal) return { losesName: true };
    throw thrown;
  }
}

export const supabase: Format = {
  name: 'supabase',
  recognizes: (fields) =>
    fields.has('email', 'phone') &&
    fields.has('encrypted_password', 'email_confirmed_at', 'raw_user_meta_data'),
  read(fields, { now }) {
    if (fields.text('deleted_at')) skipRow('deleted');
    if (fields.flag('is_anonymous')) skipRow('notAPerson');
    const bannedUntil = fields.text('banned_until');
    return {
      email: fields.text('email'),
      emailVerified: Boolean(fields.text('email_confirmed_at')),
      // Supabase keeps the country code and drops the plus.
      phone: fields.text('phone')?.replace(/^(?=[1-9]\d+$)/, '+'),
      phoneVerified: Boolean(fields.text('phone_confirmed_at')),
      ...nameIn(fields),
      active: !(bannedUntil && isInFuture(bannedUntil, now)),
      passwordHash: fields.text('encrypted_password'),
    };
  },
};
