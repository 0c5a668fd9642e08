import { domainToASCII, domainToUnicode } from 'node:url';
import { invalidField } from '@/platform/errors';

const MAX_EMAIL_LENGTH = 254;
// Leaves out everything that a mail header would read as structure.
const EMAIL =
  /^[^\p{C}\s@<>()[\]\\,;:"]{1,64}@(?:[\p{L}\p{N}][\p{L}\p{N}\p{M}-]{0,62}\.)+[\p{L}\p{N}\p{M}-]{2,63}$/u;
/** What copying leaves behind. After a letter of another script a joiner may be spelling, so it is refused. */
const INVISIBLE = /(?!\p{Join_Control})\p{Default_Ignorable_Code_Point}/gu;
const STRAY_JOINERS = /(?<=^|\p{ASCII})\p{Join_Control}+/gu;
const MAX_DOMAIN_SPELLINGS = 8;

function split(email: string): [name: string, domain: string] {
  const afterAt = email.lastIndexOf('@') + 1;
  return [email.slice(0, afterAt), email.slice(afterAt)];
}

/** Trimmed and in lower case, with full-width and decomposed letters folded. Version 0.1 stored this. */
export function foldEmail(typed: string): string {
  return typed
    .replace(/[\u200b\u200e\u200f\u202a-\u202e\ufeff]/g, '')
    .normalize('NFKC')
    .toLowerCase()
    .normalize('NFKC')
    .trim();
}

/** The address to store and show: folded, without invisible characters or a final dot, in the script typed. */
export function normalizeEmail(typed: string): string | undefined {
  const visible = foldEmail(typed).replace(INVISIBLE, '').replace(STRAY_JOINERS, '');
  const [name, domain] = split(foldEmail(visible));
  const email = name + domain.replaceAll('。', '.').replace(/\.$/, '');
  return email.length <= MAX_EMAIL_LENGTH && EMAIL.test(email) ? email : undefined;
}

/** The same text for every spelling of one mailbox: normalized, with the domain as DNS has it (punycode). */
export function mailboxOf(email: string): string {
  const [name, domain] = split(normalizeEmail(email) ?? email);
  return name + ((/\P{ASCII}/u.test(domain) && domainToASCII(domain)) || domain);
}

/** As DNS spells it. */
export function domainOfEmail(email: string): string {
  return split(mailboxOf(email))[1];
}

/** A domain with each of its labels in punycode or in Unicode. With many such labels, all in one or the other. */
function domainSpellings(ascii: string): string[] {
  const unicode = ascii.includes('xn--') && domainToUnicode(ascii);
  // Without the way back, `xn--example-.com` could pass for `example.com`, which someone else owns.
  if (!unicode || domainToASCII(unicode) !== ascii) return [ascii];
  const unicodeLabels = unicode.split('.');
  let spellings = [''];
  for (const [index, label] of ascii.split('.').entries()) {
    const forms = [...new Set([label, unicodeLabels[index]])];
    spellings = spellings.flatMap((start) => forms.map((form) => (start ? `${start}.${form}` : `${form}`)));
    if (spellings.length > MAX_DOMAIN_SPELLINGS) return [ascii, unicode];
  }
  return spellings;
}

/** The spellings under which this mailbox may be stored, the nearest to what was typed first. */
export function spellingsOf(typed: string): string[] {
  const email = normalizeEmail(typed) ?? typed;
  const [name, domain] = split(mailboxOf(email));
  const composed = [email, ...domainSpellings(domain).map((one) => name + one)];
  // Rows that another program wrote may hold decomposed letters.
  return [...new Set([foldEmail(typed), ...composed, ...composed.map((one) => one.normalize('NFD'))])];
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
