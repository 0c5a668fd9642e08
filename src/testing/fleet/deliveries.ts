import { SENT_CODE } from '../harness/fixtures';
import { until } from './until';

/** A test SMTP or Twilio server. */
export interface Inbox {
  received: Array<{ to: string | string[]; text: string }>;
}

export const LINK_TOKEN: Record<'reset' | 'invitation', RegExp> = {
  reset: /reset-password\?token=([\w-]+)/,
  invitation: /invitation\?token=([\w-]+)/,
};

export function together(...inboxes: Inbox[]): Inbox {
  return {
    get received() {
      return inboxes.flatMap(({ received }) => received);
    },
  };
}

export function textsTo({ received }: Inbox, address: string): string[] {
  return received.filter(({ to }) => String(to) === address).map(({ text }) => text);
}

/** Waits for a running instance to deliver a mail or SMS that matches, and returns the pattern's group. */
export function arrival(
  inbox: Inbox,
  to: string,
  pattern: RegExp = SENT_CODE,
  limit?: number,
): Promise<string> {
  const find = () =>
    textsTo(inbox, to)
      .map((text) => pattern.exec(text)?.[1])
      .findLast(Boolean);
  return until(`${to} gets ${pattern}`, find, limit);
}
