import type { ServerResponse } from 'node:http';

/**
 * - `error`: answers 503 and does nothing.
 * - `refusal`: refuses the data, in the service's own format.
 * - `hang`: does nothing and never answers.
 * - `hangAfterWork`: does the work and never answers.
 * - `lostReply`: does the work and drops the connection.
 */
export type Fault = 'error' | 'refusal' | 'hang' | 'hangAfterWork' | 'lostReply';

export type Reply = [status: number, body?: unknown];

/** The part of a stand-in service that fails on demand. */
export class FaultyService {
  /** Every operation that was asked for, in order. */
  readonly calls: string[] = [];
  /** Called once a request has been left without an answer. */
  onHang?: () => void;
  private rules: { operations: RegExp; fault: Fault; times: number }[] = [];

  constructor(private readonly refusal: Reply) {}

  fail(operations: RegExp, fault: Fault, times: number = Number.POSITIVE_INFINITY): void {
    this.rules.push({ operations, fault, times });
  }

  heal(): void {
    this.rules = [];
  }

  protected serve(operation: string, response: ServerResponse, work: () => Reply): void {
    const answer = ([status, body]: Reply) => void response.writeHead(status).end(JSON.stringify(body));
    const rule = this.rules.find(({ operations, times }) => times > 0 && operations.test(operation));
    this.calls.push(operation);
    if (rule) rule.times--;

    const fault = rule?.fault;
    if (!fault) answer(work());
    if (fault === 'error') answer([503]);
    if (fault === 'refusal') answer(this.refusal);
    if (fault === 'hangAfterWork' || fault === 'lostReply') work();
    if (fault === 'lostReply') response.destroy();
    if (fault === 'hang' || fault === 'hangAfterWork') this.onHang?.();
  }
}
