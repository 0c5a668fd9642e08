import { SECOND } from '@/platform/clock';
import type { Verdict } from './check';
import { FLOW_KINDS, type FlowKind } from './flows/mix';
import { FINDINGS } from './ledger';
import type { Load } from './load';

const EXAMPLES = 5;

export const say = (line: string): void =>
  console.error(`${(performance.now() / SECOND).toFixed(0).padStart(4)} s  ${line}`);

const inColumn = (count: number) => String(count).padStart(6);

export function printFlows({ completed, interrupted }: Load): void {
  for (const kind of FLOW_KINDS) {
    const countIn = (flows: FlowKind[]) => flows.filter((each) => each === kind).length;
    console.log(`${inColumn(countIn(completed))} ${kind.name}, and ${countIn(interrupted)} cut short`);
  }
}

export function printVerdict({ findings, checked }: Verdict): void {
  for (const [kind, label] of Object.entries(FINDINGS)) {
    const found = findings.filter((finding) => finding.kind === kind);
    const among = checked[kind as keyof typeof FINDINGS];
    console.log(`${inColumn(found.length)} ${label}${among === undefined ? '' : `, of ${among} checked`}`);
    for (const { detail } of found.slice(0, EXAMPLES)) console.log(`         ${detail}`);
  }
}
