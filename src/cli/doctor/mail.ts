import type { Config } from '@/platform/config/config';
import { canonicalLink } from '@/platform/http/urls';
import type { Finding } from './findings';

const REMEDIES: Record<string, string> = {
  EAUTH: 'Check the user and password in it; characters such as @, / and # must be percent-encoded.',
  EDNS: 'Check its host name.',
};
const USUAL_REMEDY = 'Check its host and port: smtps:// is for port 465, and smtp:// for 25 and 587.';

/** Connects and signs in, and sends nothing. */
export async function checkMail(config: Config): Promise<Finding> {
  const { smtpUrl, from } = config.mail;
  const found = (status: Finding['status'], message: string): Finding => ({ check: 'mail', status, message });
  if (!smtpUrl) {
    return config.local
      ? found('ok', `SMTP_URL is not set, so mail appears at ${canonicalLink(config, '/dev/inbox')}`)
      : found(
          'failed',
          'SMTP_URL is not set, so no code or link is mailed. Set it, like smtp://user:password@host:587',
        );
  }
  const { checkSmtp } = await import('@/integrations/mail/smtp');
  try {
    await checkSmtp(smtpUrl);
    return found('ok', `${new URL(smtpUrl).host} answers. Mail is sent from ${from}.`);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const cause = message.split('\n')[0];
    return found('failed', `SMTP_URL does not work (${cause}). ${REMEDIES[code] ?? USUAL_REMEDY}`);
  }
}
