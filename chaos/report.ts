import { SECOND } from '@/platform/clock';
import type { Verdict } from './check';
import { FINDINGS } from './ledger';

const EXAMPLES = 5;

export const say = (line: string): void =>
  console.error(`${(performance.now() / SECOND).toFixed(0).padStart(4)} s  ${line}`);

export function printVerdict({ findings, checked }: Verdict): void {
  for (const [kind, label] of Object.entries(FINDINGS)) {
    const found = findings.filter((finding) => finding.kind === kind);
    const among = checked[kind as keyof typeof FINDINGS];
    console.log(
      `${String(found.length).padStart(6)} ${label}${among === undefined ? '' : `, of ${among} checked`}`,
    );
    for (const { detail } of found.slice(0, EXAMPLES)) console.log(`         ${detail}`);
  }
}
