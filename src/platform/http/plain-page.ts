import type { Locale } from '@/messages/locales';
import { escaped } from '../markup';
import { ICON_PATH } from './urls';

export interface PlainPage {
  locale: Locale;
  title: string;
  text: string;
  /** `logo` is an image's URL. */
  brand?: { name: string; color: string | null; logo?: string };
  /** The tab's, if not Portico's own. */
  icon?: string;
  links?: { href: string; label: string }[];
  /** Markup of our own. */
  head?: string;
}

const STYLE = `:root{color-scheme:light dark;font:1rem/1.5 system-ui,sans-serif}
body{margin:0;border-top:4px solid var(--brand,transparent)}
main{max-width:24rem;margin:20vh auto 0;padding:0 1rem;text-align:center;overflow-wrap:anywhere}
h1{font-size:1.25rem}a{color:inherit}img{display:block;height:2rem;max-width:8rem;margin:0 auto .5rem;object-fit:contain}`;

/** A heading and a sentence, which need neither Next nor a style sheet. */
export function plainPage({
  locale,
  title,
  text,
  brand,
  icon = ICON_PATH,
  links = [],
  head = '',
}: PlainPage): string {
  const color = brand?.color ? ` style="--brand:${escaped(brand.color)}"` : '';
  // Lazily, so that it is never fetched ahead of what a script in the head asks for.
  const logo = brand?.logo ? `<img alt="" loading="lazy" src="${escaped(brand.logo)}">` : '';
  const mark = brand ? `<p>${logo}<strong>${escaped(brand.name)}</strong></p>` : '';
  const ways = links.map(({ href, label }) => `<p><a href="${escaped(href)}">${escaped(label)}</a></p>`);
  return `<!doctype html><html lang="${locale}"${color}><meta name="viewport" content="width=device-width">
<title>${escaped(title)}</title><link rel="icon" href="${escaped(icon)}">${head}<style>${STYLE}</style>
<main>${mark}<h1>${escaped(title)}</h1><p>${escaped(text)}</p>${ways.join('')}</main></html>`;
}
