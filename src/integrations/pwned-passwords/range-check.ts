import { createHash } from 'node:crypto';
import { SECOND } from '@/platform/clock';

/** Only the first five hex digits of the password's SHA-1 leave the machine. Throws if the service fails. */
export async function isBreached(baseUrl: string, password: string): Promise<boolean> {
  const digest = createHash('sha1').update(password).digest('hex').toUpperCase();
  const response = await fetch(`${baseUrl.replace(/\/+$/, '')}/range/${digest.slice(0, 5)}`, {
    headers: { 'add-padding': 'true', 'user-agent': 'Portico' },
    signal: AbortSignal.timeout(2 * SECOND),
  });
  const lines = await response.text();
  if (!response.ok) throw new Error(`Pwned Passwords answered ${response.status}`);
  // Padding lines have a count of zero.
  return new RegExp(`^${digest.slice(5)}:0*[1-9]`, 'im').test(lines);
}
