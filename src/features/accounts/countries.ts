import { getCountries } from 'libphonenumber-js/max';
import { LOCALES, type Locale } from '@/messages/locales';

export interface Country {
  code: string;
  name: string;
}

const COMMON_NAMES = { usa: 'US', uk: 'GB', unitedstatesofamerica: 'US' };

let codesByName: Map<string, string> | undefined;

export function countriesIn(locale: Locale): Country[] {
  const names = new Intl.DisplayNames(locale, { type: 'region' });
  const { compare } = new Intl.Collator(locale);
  return getCountries()
    .map((code) => ({ code, name: names.of(code) ?? code }))
    .sort((a, b) => compare(a.name, b.name));
}

/** The two-letter code, from that code or from the country's name in one of Portico's languages. */
export function countryCodeOf(typed: string): string | undefined {
  codesByName ??= new Map([
    ...Object.entries(COMMON_NAMES),
    ...LOCALES.flatMap(countriesIn).map(({ code, name }) => [fold(name), code] as const),
    ...getCountries().map((code) => [fold(code), code] as const),
  ]);
  return codesByName.get(fold(typed));
}

function fold(name: string): string {
  return name.normalize('NFKC').toLowerCase().replace(/\P{L}/gu, '');
}
