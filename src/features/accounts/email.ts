import { invalidField } from '@/platform/errors';

const MAX_EMAIL_LENGTH = 254;
// Leaves out everything that a mail header would read as structure.
const EMAIL =
  /^[^\p{C}\s@<>()[\]\\,;:"]{1,64}@(?:[\p{L}\p{N}][\p{L}\p{N}\p{M}-]{0,62}\.)+[\p{L}\p{N}\p{M}-]{2,63}$/u;

/** Trimmed and in lower case, with full-width and decomposed letters folded. */
export function normalizeEmail(typed: string): string | undefined {
  const email = typed
    .replace(/[\u200b\u200e\u200f\u202a-\u202e\ufeff]/g, '')
    .normalize('NFKC')
    .toLowerCase()
    .normalize('NFKC')
    .trim();
  return email.length <= MAX_EMAIL_LENGTH && EMAIL.test(email) ? email : undefined;
}

export function parseEmail(typed: string): string {
  const email = normalizeEmail(typed);
  if (!email) throw invalidField('email', 'errors.emailInvalid');
  return email;
}

export function maskEmail(email: string): string {
  const at = email.lastIndexOf('@');
  const name = [...email.slice(0, at)];
  return `${name.slice(0, name.length > 2 ? 2 : 1).join('')}***${email.slice(at)}`;
}
