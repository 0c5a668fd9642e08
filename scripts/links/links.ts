import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import GithubSlugger from 'github-slugger';
import { marked } from 'marked';
import { PACKAGE_ROOT } from '@/platform/package-root';

/** Files by their path from the root, each with its text. */
export type Tree = Map<string, string>;

interface Link {
  from: string;
  written: string;
  file: string;
  anchor?: string;
}

const NOT_SOURCE =
  /^(node_modules|\.git|\.next|\.portico|\.env|dist|generated|test-results|playwright-report)$|\.(tsbuildinfo|tgz)$/;

/** What a fresh clone has. It asks no git, which a copy of the source may lack. */
export function readCheckout(folder = '.', tree: Tree = new Map()): Tree {
  for (const entry of readdirSync(join(PACKAGE_ROOT, folder), { withFileTypes: true })) {
    const path = posix.join(folder, entry.name);
    if (NOT_SOURCE.test(entry.name)) continue;
    if (entry.isDirectory()) readCheckout(path, tree);
    else if (entry.isFile()) tree.set(path, readFileSync(join(PACKAGE_ROOT, path), 'utf8'));
  }
  return tree;
}

const isPage = (path: string) => path.endsWith('.md');
const htmlOf = (markdown: string) => marked.parse(markdown, { async: false });

function link(from: string, written: string, folder: string): Link {
  const [path, anchor] = decodeURI(written).split('#');
  return { from, written, anchor, file: path ? posix.join(folder, path).replace(/\/$/, '') : from };
}

/** A page's links and images, but for those to other sites. Any other file names pages from the root. */
function linksIn(path: string, text: string): Link[] {
  if (!isPage(path)) {
    const named = text.match(/(?<![\w/-])docs\/[\w/.-]+\.md(#[\w-]+)?/g) ?? [];
    return named.map((written) => link(path, written, '.'));
  }
  return [...htmlOf(text).matchAll(/<\w[^>]* (?:href|src)="(?!\w+:)([^"]*)"/g)].map(([, written = '']) =>
    link(path, written, posix.dirname(path)),
  );
}

/** As GitHub makes them from the headings. */
function anchorsOf(markdown: string): string[] {
  const slugger = new GithubSlugger();
  return [...htmlOf(markdown).matchAll(/<h\d>(.*?)<\/h\d>/gs)].map(([, heading = '']) =>
    slugger.slug(heading.replace(/<.*?>|&#?\w+;/g, '')),
  );
}

/** Each link that leads to no file, folder or heading of the tree, as `FILE: LINK`. */
export function brokenLinks(tree: Tree): string[] {
  const leadsSomewhere = ({ file, anchor }: Link) => {
    const text = tree.get(file);
    if (text === undefined) return [...tree.keys()].some((path) => path.startsWith(`${file}/`));
    return !anchor || !isPage(file) || anchorsOf(text).includes(anchor);
  };
  return [...tree]
    .flatMap(([path, text]) => linksIn(path, text))
    .filter((found) => !leadsSomewhere(found))
    .map(({ from, written }) => `${from}: ${written}`);
}

/** What an index leaves out of its folder. It must list each page, and some page must use each other file. */
export function unlisted(tree: Tree, index: string): string[] {
  const targetsOf = (page: string) => linksIn(page, tree.get(page) ?? '').map(({ file }) => file);
  const listed = [index, ...targetsOf(index)];
  const shown = [...tree.keys()].filter(isPage).flatMap(targetsOf);
  return [...tree.keys()].filter(
    (path) => path.startsWith(`${posix.dirname(index)}/`) && !(isPage(path) ? listed : shown).includes(path),
  );
}
