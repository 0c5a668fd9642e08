import { createTranslator } from 'use-intl/core';
import { CATALOGS, type Messages } from './catalogs';
import type { Locale } from './locales';

type Paths<Tree> = {
  [Key in keyof Tree & string]: Tree[Key] extends string ? Key : `${Key}.${Paths<Tree[Key]>}`;
}[keyof Tree & string];

export type MessageKey = Paths<Messages>;
export type MessageValues = Record<string, string | number | Date>;

const translatorFor = (locale: Locale) =>
  createTranslator<Record<string, unknown>>({ locale, messages: CATALOGS[locale], timeZone: 'UTC' }) as {
    (key: string, values?: MessageValues): string;
    has(key: string): boolean;
    raw(key: string): unknown;
  };

const translators = { en: translatorFor('en'), vi: translatorFor('vi'), ja: translatorFor('ja') };

export function translate(locale: Locale, key: MessageKey, values?: MessageValues): string {
  return translators[locale](key, values);
}

/** The message with its `{placeholders}` unfilled. */
export function rawMessage(locale: Locale, key: MessageKey): string {
  return String(translators[locale].raw(key));
}

export function isMessageKey(text: string): text is MessageKey {
  return translators.en.has(text);
}
