import { getRequestConfig } from 'next-intl/server';
import type { Messages } from '@/messages/catalogs';
import { compiledCatalog } from '@/messages/compiled';
import type { Locale } from '@/messages/locales';
import { pageLocale } from './request';

declare module 'next-intl' {
  interface AppConfig {
    Locale: Locale;
    Messages: Messages;
  }
}

export default getRequestConfig(async () => {
  const locale = await pageLocale();
  return { locale, messages: compiledCatalog(locale), timeZone: 'UTC' };
});
