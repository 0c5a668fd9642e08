import { getRequestConfig } from 'next-intl/server';
import { CATALOGS, type Messages } from '@/messages/catalogs';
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
  return { locale, messages: CATALOGS[locale], timeZone: 'UTC' };
});
