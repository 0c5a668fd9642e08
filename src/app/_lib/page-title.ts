import type { Metadata } from 'next';
import { type MessageKey, translate } from '@/messages/translate';
import { pageLocale, pageTenant } from './request';

/** A page's `generateMetadata`: its title, then the tenant's name. */
export function titled(key: MessageKey): () => Promise<Metadata> {
  return async () => {
    const [locale, tenant] = await Promise.all([pageLocale(), pageTenant()]);
    return { title: `${translate(locale, key)} · ${tenant?.name ?? 'Portico'}` };
  };
}
