import { until } from './until';

interface Recipient {
  received: Array<{ to: string | string[]; text: string }>;
}

export const SENT_CODE: RegExp = /(?<![\w-])(\d{6})(?![\w-])/;

export const LINK_TOKEN: Record<'reset' | 'invitation', RegExp> = {
  reset: /reset-password\?token=([\w-]+)/,
  invitation: /invitation\?token=([\w-]+)/,
};

/** Waits for a running instance to deliver a mail or SMS that matches, and returns the pattern's group. */
export function arrival({ received }: Recipient, to: string, pattern: RegExp = SENT_CODE): Promise<string> {
  return until(`${to} gets ${pattern}`, () =>
    received
      .filter((message) => [message.to].flat().includes(to))
      .map(({ text }) => pattern.exec(text)?.[1])
      .findLast(Boolean),
  );
}
