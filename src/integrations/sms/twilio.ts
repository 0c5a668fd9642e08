import { SECOND } from '@/platform/clock';
import type { TwilioConfig } from '@/platform/config/config';

/** Throws what is worth retrying. Returns Twilio's error code if the message is refused for good. */
export async function deliverByTwilio(
  { apiUrl, accountSid, authToken, from }: TwilioConfig,
  { to, text }: { to: string; text: string },
): Promise<number | undefined> {
  const response = await fetch(new URL(`/2010-04-01/Accounts/${accountSid}/Messages.json`, apiUrl), {
    method: 'POST',
    headers: { authorization: `Basic ${Buffer.from(`${accountSid}:${authToken}`).toString('base64')}` },
    body: new URLSearchParams({
      To: to,
      [/^MG[0-9a-f]{32}$/i.test(from) ? 'MessagingServiceSid' : 'From']: from,
      Body: text,
      // A code that arrives later than this has expired.
      ValidityPeriod: '600',
    }),
    redirect: 'error',
    signal: AbortSignal.timeout(10 * SECOND),
  });
  const reply = (await response.json().catch(() => ({}))) as { code?: number };
  if (response.ok) return undefined;
  if (response.status === 429 || response.status >= 500)
    throw new Error(`Twilio answered ${response.status}`);
  return reply.code ?? response.status;
}
