import { DAY, HOUR, MINUTE, SECOND } from '@/platform/clock';

/** The schedule that Standard Webhooks suggests: ten attempts over a little more than three days. */
export const RETRY_DELAYS: number[] = [
  5 * SECOND,
  5 * MINUTE,
  30 * MINUTE,
  ...[2, 5, 10, 14, 20, 24].map((hours) => hours * HOUR),
];

/** How long to wait after this many failures, or nothing if that was the last attempt. */
export function retryDelay(failures: number, now: Date, retryAfter = ''): number | undefined {
  const delay = RETRY_DELAYS[failures - 1];
  if (delay === undefined) return undefined;
  const asked = /^\d+$/.test(retryAfter)
    ? Number(retryAfter) * SECOND
    : Date.parse(retryAfter) - now.getTime();
  // The jitter spreads out the deliveries that one outage failed together.
  return Math.max(delay * (1 + Math.random() / 10), Math.min(asked || 0, DAY));
}
