import { invalidField } from '@/platform/errors';
import { isLoopback } from '@/platform/hostname';

/** A browser acts on these itself, so no app can claim them. */
const BROWSERS_SCHEMES =
  /^(about|blob|data|file|filesystem|ftp|intent|javascript|mailto|tel|vbscript|view-source|wss?):$/;
/** Printable ASCII, without a fragment, a wildcard or a backslash. */
const EXACT_URI = /^[a-z][a-z0-9+.-]*:\/(?:(?![#*\\])[!-~])+$/i;

/** Such as `com.example.app:/callback`, which the system hands to an installed app. */
export function hasOwnScheme(uri: string): boolean {
  return !/^https?:/i.test(uri);
}

/** They are compared letter for letter, so each is kept as it was typed. */
export function parseRedirectUris(field: string, typed: string[], isPublic: boolean): string[] {
  for (const uri of typed) {
    const url = EXACT_URI.test(uri) && URL.canParse(uri) ? new URL(uri) : undefined;
    const lacksHost = !hasOwnScheme(uri) && !/^https?:\/\/[^/]/i.test(uri);
    if (!url || lacksHost || url.username || url.password || BROWSERS_SCHEMES.test(url.protocol))
      throw invalidField(field, 'apps.errors.redirectUri', { uri });
    if (url.protocol === 'http:' && !isLoopback(url.hostname))
      throw invalidField(field, 'apps.errors.redirectNeedsHttps', { uri });
    if (hasOwnScheme(uri) && !isPublic)
      throw invalidField(field, 'apps.errors.ownSchemeNeedsPublic', { uri });
  }
  return [...new Set(typed)];
}
