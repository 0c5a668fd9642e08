/** So that the server words its errors in the language of the page that shows them. */
export function pageLanguage(): { 'accept-language': string } {
  return { 'accept-language': document.documentElement.lang };
}
