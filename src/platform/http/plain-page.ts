import type { Locale } from '@/messages/locales';
import { type MessageKey, translate } from '@/messages/translate';

const STYLE = `:root{color-scheme:light dark;font:1rem/1.5 system-ui,sans-serif}
main{max-width:24rem;margin:20vh auto 0;padding:0 1rem;text-align:center}h1{font-size:1.25rem}`;

/** A heading and a sentence, with nothing more to load. `head` is markup of our own. */
export function plainPage(locale: Locale, title: MessageKey, description: MessageKey, head = ''): string {
  const heading = translate(locale, title);
  return `<!doctype html><html lang="${locale}"><meta name="viewport" content="width=device-width">
<title>${heading}</title>${head}<style>${STYLE}</style>
<main><h1>${heading}</h1><p>${translate(locale, description)}</p></main></html>`;
}
