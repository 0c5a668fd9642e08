const EMAIL = /[^\s@<>"']{1,64}@[^\s@<>"']{1,255}/g;
const PHONE = /\+\d{7,15}/g;

/** Other people's errors quote what they were given, such as a refused recipient. */
export function withoutContacts(text: string): string {
  return text.replace(EMAIL, '[email]').replace(PHONE, '[phone]');
}
