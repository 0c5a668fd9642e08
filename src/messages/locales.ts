export const LOCALES = ['en', 'vi', 'ja'] as const;
export type Locale = (typeof LOCALES)[number];

export const LOCALE_NAMES: Record<Locale, string> = { en: 'English', vi: 'Tiếng Việt', ja: '日本語' };

export function isLocale(value: unknown): value is Locale {
  return LOCALES.includes(value as Locale);
}

export interface LocaleHints {
  account?: string | null;
  acceptLanguage?: string | null;
  tenant?: string | null;
}

/** The account's setting, then the browser's languages, then the tenant's default. */
export function chooseLocale({ account, acceptLanguage, tenant }: LocaleHints): Locale {
  return [account, preferredLocale(acceptLanguage ?? ''), tenant].find(isLocale) ?? 'en';
}

export function preferredLocale(acceptLanguage: string): Locale | undefined {
  return acceptLanguage
    .toLowerCase()
    .split(',', 32)
    .map((range) => {
      const [tag = '', weight = '1'] = range.replace(/\s/g, '').split(';q=');
      return { language: tag.split(/[-_]/)[0] ?? '', weight: Number(weight) };
    })
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .map(({ language }) => language)
    .find(isLocale);
}
