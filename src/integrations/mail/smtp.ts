import { createTransport } from 'nodemailer';
import { SECOND } from '@/platform/clock';

export interface OutgoingMail {
  /** An address, perhaps with a display name, which then replaces `senderName`. */
  from: string;
  senderName: string;
  to: string;
  subject: string;
  text: string;
  html: string;
}

const connectTo = (url: string) =>
  createTransport({
    url,
    connectionTimeout: 10 * SECOND,
    greetingTimeout: 10 * SECOND,
    socketTimeout: 20 * SECOND,
  });

/** Throws what is worth retrying. Returns the reply code if the recipient is refused for good. */
export async function deliverBySmtp(url: string, mail: OutgoingMail): Promise<number | undefined> {
  const { from, senderName, to, ...content } = mail;
  try {
    await connectTo(url).sendMail({
      ...content,
      from: from.includes('<') ? from : { name: senderName, address: from },
      to: { name: '', address: to },
      headers: { 'Auto-Submitted': 'auto-generated' },
    });
    return undefined;
  } catch (error) {
    const { command, responseCode = 0, response = '' } = error as Record<string, never>;
    // A 5.7.x is about our relay rights, which the operator can still mend.
    if (command === 'RCPT TO' && responseCode >= 550 && !/\b5\.7\./.test(response)) return responseCode;
    throw error;
  }
}

/** Connects and signs in without sending. */
export async function checkSmtp(url: string): Promise<void> {
  await connectTo(url).verify();
}
