/** A code as people type or paste it: with spaces or dashes, in lower case, or in full-width characters. */
export function normalizeCode(typed: string): string {
  return typed
    .normalize('NFKC')
    .replace(/[\s\p{Cf}\p{Pd}\u2212\u30fc]/gu, '')
    .toUpperCase();
}
