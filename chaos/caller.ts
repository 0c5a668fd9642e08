import type { HttpClient } from '@/testing/harness/http-client';
import type { HeldSession, Ledger } from './ledger';

/** The flow cannot go on. Whether its last request took effect is unknown. */
export class Interrupted extends Error {}

export function orInterrupted(error: unknown): false {
  if (error instanceof Interrupted) return false;
  throw error;
}

export interface Answer<Body> {
  ok: boolean;
  status: number;
  headers: Headers;
  body: Body;
}

/** One person's browser. It tells a definite answer from an outage, and notes what an outage may never do. */
export class Caller {
  constructor(
    readonly client: HttpClient,
    readonly ledger: Ledger,
  ) {}

  /** Posts `body` if there is one, unless `target` begins with another method. A refusal is an answer too. */
  async ask<Body>(
    target: string,
    body?: object,
    headers: Record<string, string> = {},
  ): Promise<Answer<Body>> {
    const [path = '', method = body ? 'POST' : 'GET'] = target.split(' ').reverse();
    const content =
      !body || body instanceof URLSearchParams
        ? { body, headers }
        : { body: JSON.stringify(body), headers: { 'content-type': 'application/json', ...headers } };
    const sent = this.client.fetch(path, { method, ...content });
    const response = await sent.catch(() => Promise.reject(new Interrupted()));
    const { status } = response;
    if (status < 500) {
      // A kill may come between the headers and the body.
      const isJson = response.headers.get('content-type')?.includes('json');
      const content = isJson && (await response.json().catch(() => Promise.reject(new Interrupted())));
      return { ok: status < 400, status, headers: response.headers, body: content };
    }
    // 502 is Caddy's word for an instance that died with the request in hand.
    if (status !== 502 && status !== 503) throw this.wrong(`${path} answered ${status}`);
    if (response.headers.has('set-cookie')) throw this.wrong(`${path} touched a cookie in an outage`);
    throw new Interrupted(`${path} answered ${status}`);
  }

  /** For a request that nothing but an outage may refuse. */
  async must<Body>(path: string, body?: object, headers?: Record<string, string>): Promise<Answer<Body>> {
    const answer = await this.ask<Body>(path, body, headers);
    if (!answer.ok) throw this.wrong(`${path} answered ${answer.status} ${JSON.stringify(answer.body)}`);
    return answer;
  }

  async mutate<Data>(procedure: string, json: object = {}): Promise<Data> {
    const { body } = await this.must<{ result: { data: { json: { data: Data } } } }>(
      `/api/trpc/${procedure}`,
      { json },
    );
    return body.result.data.json.data;
  }

  /** Follows Portico's redirects, and returns the first address that `isEnd` takes, without going there. */
  async follow(start: string, isEnd: (url: URL) => boolean): Promise<URL> {
    let url = new URL(start, this.client.origin);
    for (let hops = 0; hops < 10 && !isEnd(url); hops++) {
      const location = (await this.must(url.href)).headers.get('location');
      if (!location) break;
      url = new URL(location, url);
    }
    if (!isEnd(url)) throw this.wrong(`${start} led to ${url}`);
    return url;
  }

  /** Presents a single-use token twice at once, which reaches both instances. Returns the answer that took it. */
  async spend<Body>(name: string, present: () => Promise<Answer<Body>>): Promise<Body> {
    const outcomes = await Promise.all([present(), present()].map((each) => each.catch(orInterrupted)));
    const answers = outcomes.filter((outcome) => outcome !== false);
    const accepted = answers.filter(({ ok }) => ok);
    this.ledger.tokens.push({ name, accepted: accepted.length, present: async () => (await present()).ok });
    if (accepted[0]) return accepted[0].body;
    if (answers.length < outcomes.length) throw new Interrupted();
    throw this.wrong(`a fresh ${name} was refused: ${JSON.stringify(answers.map(({ body }) => body))}`);
  }

  /** A copy of the browser's session, which outlasts the browser's own cookie. */
  holdSession(userId: string): HeldSession {
    const cookie = [...this.client.cookies()].map((pair) => pair.join('=')).join('; ');
    const isAccepted = async () => (await this.ask('/api/auth/verify', undefined, { cookie })).ok;
    return { name: `session of ${userId}`, isAccepted };
  }

  wrong(detail: string): Interrupted {
    this.ledger.findings.push({ kind: 'wrongAnswer', detail });
    return new Interrupted(detail);
  }
}
