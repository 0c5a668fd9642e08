import { setTimeout as pause } from 'node:timers/promises';
import type { Inbox } from '@/testing/fleet/deliveries';
import type { HttpClient } from '@/testing/harness/http-client';
import { Caller, orInterrupted } from './caller';
import { FLOW_MIX, type FlowKind } from './flows/mix';
import type { Scene } from './flows/steps';
import { Ledger, type SingleUseToken } from './ledger';
import type { Person } from './people';

const PATIENCE = 3000;
const BREATHER = 500;
const LATELY = 20;

/** The flows of one run. Each takes a person, so the run ends when those are used up, if not before. */
export class Load {
  readonly ledger = new Ledger();
  /** The kind of each flow that has ended. */
  readonly completed: FlowKind[] = [];
  readonly interrupted: FlowKind[] = [];
  /** How often an instance has been killed. */
  kills = 0;
  /** Up to when the outside services were last cut off, by `performance.now()`. */
  cutOffUntil = 0;
  private tokensSeen = 0;

  constructor(
    private readonly people: Person[],
    private readonly client: () => HttpClient,
    private readonly inbox: Inbox,
  ) {}

  /** Keeps a fixed number of flows going. Past `flows` they only keep the remaining faults company, and slow down. */
  async run({ flows, atOnce }: { flows: number; atOnce: number }, isEnough: () => boolean): Promise<void> {
    const waiting = this.people.entries();
    const takeTurns = async () => {
      for (const [index, person] of waiting) {
        if (isEnough()) return;
        const scene = this.sceneOf(person);
        const kind = FLOW_MIX[index % FLOW_MIX.length] as FlowKind;
        const isComplete = await kind.flow(scene.browser(), scene).then(() => true, orInterrupted);
        (isComplete ? this.completed : this.interrupted).push(kind);
        if (!isComplete || this.completed.length > flows) await pause(BREATHER);
      }
    };
    await Promise.all(Array.from({ length: atOnce }, takeTurns));
  }

  /** Someone whom no flow will use, for a fault that has questions of its own. */
  spareScene(): Scene {
    const person = this.people.pop();
    if (!person) throw new Error('The people are used up');
    return this.sceneOf(person);
  }

  /** The tokens that a fault striking now is likeliest to bring back. Each is given once. */
  latelySpent(): SingleUseToken[] {
    const unseen = this.ledger.tokens.slice(this.tokensSeen);
    this.tokensSeen += unseen.length;
    return unseen.filter(({ accepted }) => accepted).slice(-LATELY);
  }

  private sceneOf(person: Person): Scene {
    const browser = () => new Caller(this.client(), this.ledger);
    return {
      ...person,
      browser,
      inbox: this.inbox,
      patience: PATIENCE,
      kills: () => this.kills,
      cutOffSince: (time) => this.cutOffUntil >= time,
    };
  }
}
