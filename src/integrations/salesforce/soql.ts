const ESCAPES: Record<string, string> = { '\n': 'n', '\r': 'r', '\t': 't', '\f': 'f' };

/** A quoted string for a comparison with `=`. */
export function soqlString(text: string): string {
  return `'${text.replace(/[\\'"\n\r\t\f]/g, (character) => `\\${ESCAPES[character] ?? character}`)}'`;
}
