import compile from '@eloqnt/icu-minify/compile';
import format, { type FormatOptions } from '@eloqnt/icu-minify/format';
import { CATALOGS, type Messages } from './catalogs';
import type { Locale } from './locales';

type Paths<Tree> = {
  [Key in keyof Tree & string]: Tree[Key] extends string ? Key : `${Key}.${Paths<Tree[Key]>}`;
}[keyof Tree & string];

export type MessageKey = Paths<Messages>;
export type MessageValues = Record<string, string | number | Date>;

const FORMATTING: FormatOptions = {
  timeZone: 'UTC',
  formatters: {
    getDateTimeFormat: (...args) => new Intl.DateTimeFormat(...args),
    getNumberFormat: (...args) => new Intl.NumberFormat(...args),
    getPluralRules: (...args) => new Intl.PluralRules(...args),
  },
};

export function translate(locale: Locale, key: MessageKey, values: MessageValues = {}): string {
  const message = rawMessage(locale, key);
  try {
    return String(format(compile(message), locale, values, FORMATTING));
  } catch {
    // A missing value must not turn a refusal into a crash.
    return message;
  }
}

/** The message with its `{placeholders}` unfilled. */
export function rawMessage(locale: Locale, key: MessageKey): string {
  return String(lookUp(locale, key));
}

export function isMessageKey(text: string): text is MessageKey {
  return typeof lookUp('en', text) === 'string';
}

function lookUp(locale: Locale, key: string): unknown {
  return key
    .split('.')
    .reduce<unknown>(
      (node, name) =>
        node instanceof Object && Object.hasOwn(node, name) ? Reflect.get(node, name) : undefined,
      CATALOGS[locale],
    );
}
