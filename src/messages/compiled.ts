import compile from '@eloqnt/icu-minify/compile';
import type { CompiledMessage } from '@eloqnt/icu-minify/format';
import { CATALOGS } from './catalogs';
import type { Locale } from './locales';

export interface MessageTree<Message> {
  [name: string]: Message | MessageTree<Message>;
}

const compiled: Partial<Record<Locale, MessageTree<CompiledMessage>>> = {};

/** Pages get their messages already parsed, which keeps 9 kB of parser out of the browser. */
export function compiledCatalog(locale: Locale): MessageTree<CompiledMessage> {
  // The copy gives a plural's branches the prototype that React demands of what it sends to the browser.
  compiled[locale] ??= structuredClone(compileTree(CATALOGS[locale]));
  return compiled[locale];
}

function compileTree(tree: MessageTree<string>): MessageTree<CompiledMessage> {
  return Object.fromEntries(
    Object.entries(tree).map(([name, node]) => [
      name,
      typeof node === 'string' ? compile(node) : compileTree(node),
    ]),
  );
}
