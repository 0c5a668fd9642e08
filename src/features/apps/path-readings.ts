const MAX_PATH_LENGTH = 8192;
const MAX_READINGS = 64;
const PLAIN_PATH = /^(\/[\w~-]+(\.[\w~-]+)*)*\/?$/;

const decode = (escapes: string) => Buffer.from(escapes.replaceAll('%', ''), 'hex').toString();
const decodeOverlong = (_: string, high: string, low: string) =>
  String.fromCharCode(Number(high) * 64 + (Number.parseInt(low, 16) % 64));

/** What some proxy, server or framework does to a path. Each does its own few, in its own order. */
const STEPS: Array<(path: string) => string> = [
  (path) => path.replace(/(%[0-9a-f]{2})+/gi, decode),
  // Many keep an encoded slash as part of its segment, and browsers' parsers decode only dots.
  (path) => path.replace(/(%(?!2f|5c)[0-9a-f]{2})+/gi, decode),
  (path) => path.replace(/%2e/gi, '.'),
  (path) => path.replaceAll('\\', '/'),
  (path) => path.replace(/;[^/]*/g, ''),
  (path) => path.replace(/\/{2,}/g, '/'),
  withoutDotSegments,
  // Parsed as a URL, a path that begins with two slashes names a host first.
  (path) => path.replace(/^\/{2,}[^/]*\/?/, '/'),
  (path) => path.replace(/[?#\0].*/s, ''),
  (path) => path.replace(/[\t\n\r]/g, ''),
  // Lax decoders take two bytes for one ASCII character, and some apps fold full-width dots and slashes.
  (path) => path.replace(/%c([01])%([89ab][0-9a-f])/gi, decodeOverlong),
  (path) => path.normalize('NFKC'),
  // Windows ignores the dots and spaces that end a name.
  (path) => path.replace(/(?<=[^/. ])[. ]+(?=\/|$)/g, ''),
];

/**
 * Every path that an app might take a request's target for, since Portico cannot know which it will.
 * Undefined for a target that is no path, or is too tangled to judge.
 */
export function readingsOf(target: string): string[] | undefined {
  const [sent = ''] = target.split('?', 1);
  if (!sent.startsWith('/') || sent.length > MAX_PATH_LENGTH) return undefined;
  if (PLAIN_PATH.test(sent)) return [sent];

  // Node gives a header's bytes as Latin-1.
  const readings = new Set([Buffer.from(sent, 'latin1').toString()]);
  // The loop also visits what it adds.
  for (const path of readings) {
    for (const step of STEPS) readings.add(step(path));
    if (readings.size > MAX_READINGS) return undefined;
  }
  return [...readings];
}

/** Through upper case, where letters such as the long s and the dotless i become ASCII. */
export function foldCase(text: string): string {
  if (PLAIN_PATH.test(text)) return text.toLowerCase();
  return text.normalize('NFKC').replaceAll('İ', 'i').toUpperCase().toLowerCase();
}

function withoutDotSegments(path: string): string {
  const kept: string[] = [];
  for (const segment of path.split('/').slice(1)) {
    if (segment === '..') kept.pop();
    else if (segment !== '.') kept.push(segment);
  }
  return `/${kept.join('/')}`;
}
