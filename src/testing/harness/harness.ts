import { afterAll, beforeAll, inject, vi } from 'vitest';
import { type InboxEntry, readInbox } from '@/features/messaging/inbox';
import { type Environment, loadConfig } from '@/platform/config/config';
import type { AuditEvent, Tenant } from '@/platform/db/models';
import { freePort } from '@/platform/free-port';
import { workOff } from '@/platform/queue/worker';
import { type Services, shareServices } from '@/platform/services';
import { JOB_HANDLERS } from '@/server/background';
import { type HttpServer, listen } from '@/server/http-server';
import { createListener } from '@/server/listener';
import { openRuntime, type Runtime } from '@/server/runtime';
import { createDatabase } from './database';
import { TEST_ENVIRONMENT } from './environment';
import {
  makeTenant,
  makeUser,
  SENT_CODE,
  type TenantOptions,
  type TestTenant,
  type TestUser,
  totpCode,
  type UserOptions,
} from './fixtures';
import { HttpClient } from './http-client';
import { serveRouteFiles } from './route-handlers';

/** The outer server, the routes and tRPC over HTTP, on a real database of the test file's own. */
export class Harness {
  private runtime!: Runtime;
  private http!: HttpServer;

  get services(): Services {
    return this.runtime.services;
  }

  get databaseUrl(): string {
    return this.runtime.databaseUrl;
  }

  async start(environment: Environment): Promise<void> {
    const DATABASE_URL =
      environment.DATABASE_URL ?? (await createDatabase(inject('templateUrl'), { copy: true }));
    const config = loadConfig({
      ...TEST_ENVIRONMENT,
      PORT: String(await freePort()),
      DATABASE_URL,
      ...environment,
    });
    this.http = await listen({ ...config, listenAddress: '127.0.0.1' });
    this.runtime = await openRuntime(config);
    shareServices(this.services);
    this.http.serve(createListener(this.services, serveRouteFiles));
  }

  async stop(): Promise<void> {
    await this.http.drain();
    await this.runtime.close();
  }

  /** Starts again on the same database and port, with other settings. */
  async restart(environment: Environment): Promise<void> {
    const same = { DATABASE_URL: this.databaseUrl, PORT: String(this.services.config.port) };
    await this.stop();
    await this.start({ ...same, ...environment });
  }

  /** Time stands still otherwise. Date itself moves, because Auth.js and the rate limiter read it directly. */
  advance(milliseconds: number): void {
    vi.setSystemTime(Date.now() + milliseconds);
  }

  tenant(options?: TenantOptions): Promise<TestTenant> {
    return makeTenant(this.services, options);
  }

  /** In a new tenant, unless one is given. */
  async user({ tenant, ...options }: UserOptions & { tenant?: Tenant } = {}): Promise<TestUser> {
    return makeUser(this.services, tenant ?? (await this.tenant()), options);
  }

  client(headers?: Record<string, string>): HttpClient {
    const { canonicalUrl, port } = this.services.config;
    return new HttpClient(canonicalUrl.origin, () => port, headers);
  }

  /** Signs in, with TOTP if asked for it. That moves time on by one step, so the code is a fresh one. */
  async signIn(user: TestUser, client: HttpClient = this.client()): Promise<HttpClient> {
    const { data } = await client.trpc.auth.login.mutate(user.login);
    if ('requiresTwoFactor' in data) {
      this.advance(30_000);
      await client.trpc.auth.verify2FALogin.mutate({
        temporaryToken: data.temporaryToken,
        code: totpCode(user.totpSecret),
      });
    }
    return client;
  }

  /** Runs the queued jobs that are due. `includeWaiting` first brings retries and delayed jobs forward. */
  async workOff({ includeWaiting = false } = {}): Promise<void> {
    if (includeWaiting)
      await this.services.pool.query('UPDATE graphile_worker._private_jobs SET run_at = now()');
    await workOff(this.services, JOB_HANDLERS);
  }

  /** Delivers what is queued, and returns the recipient's mail or SMS, newest first. */
  async inbox(to: string): Promise<InboxEntry[]> {
    this.advance(1);
    await this.workOff();
    return (await readInbox(this.services)).filter((message) => message.to === to);
  }

  async codeSentTo(to: string): Promise<string> {
    const code = (await this.inbox(to)).map(({ text }) => SENT_CODE.exec(text)?.[0]).find(Boolean);
    if (!code) throw new Error(`No code was sent to ${to}`);
    return code;
  }

  /** Oldest first. */
  events(where: { tenantId?: string; userId?: string; action?: string }): Promise<AuditEvent[]> {
    return this.services.db.auditEvent.findMany({ where, orderBy: { id: 'asc' } });
  }
}

/** Call it once at the top of a test file. Pass a function to start test servers that the settings name. */
export function useHarness(environment: Environment | (() => Promise<Environment>) = {}): Harness {
  const harness = new Harness();
  beforeAll(async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    await harness.start(typeof environment === 'function' ? await environment() : environment);
  });
  afterAll(async () => {
    vi.useRealTimers();
    await harness.stop();
  });
  return harness;
}
