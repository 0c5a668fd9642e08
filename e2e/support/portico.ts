import { expect } from '@playwright/test';
import { readInbox } from '@/features/messaging/inbox';
import { ago, MINUTE } from '@/platform/clock';
import { type Environment, loadConfig } from '@/platform/config/config';
import type { Prisma, Tenant } from '@/platform/db/models';
import { freePort } from '@/platform/free-port';
import type { Services } from '@/platform/services';
import { openRuntime } from '@/server/runtime';
import { createDatabase, startTestCluster } from '@/testing/harness/database';
import { TEST_ENVIRONMENT } from '@/testing/harness/environment';
import {
  makeTenant,
  makeUser,
  SENT_CODE,
  type TenantOptions,
  type TestTenant,
  type TestUser,
  type UserOptions,
} from '@/testing/harness/fixtures';
import { startPortico } from '@/testing/harness/process';
import { type ReceivedMail, startSmtpServer } from '@/testing/stand-ins/smtp-server';

/** The production build as a process of its own, with a database and an SMTP server. */
export interface Portico {
  /** The canonical origin. */
  url: string;
  /** On the server's database, for arranging and inspecting. */
  services: Services;
  /** The server's settings, for `runCli`. */
  environment: Environment;
  tenant(options?: TenantOptions): Promise<TestTenant>;
  user(tenant: Tenant, options?: UserOptions): Promise<TestUser>;
  vanityUrl(tenant: { hostname: string }, path?: string): string;
  /** Waits for a mail whose subject or text matches. No mail is returned twice. */
  mailTo(address: string, matching?: RegExp): Promise<ReceivedMail>;
  /** The same for a text message, which local mode keeps in its inbox. */
  smsTo(phone: string, matching?: RegExp): Promise<string>;
  codeSentTo(addressOrPhone: string): Promise<string>;
  /** Makes these sign-ins just too old for a sensitive change. */
  ageSessions(where: Prisma.SessionWhereInput): Promise<void>;
  stop(): Promise<void>;
}

export async function launchPortico(settings: Environment): Promise<Portico> {
  const [cluster, smtp] = await Promise.all([startTestCluster(), startSmtpServer()]);
  const environment = {
    ...TEST_ENVIRONMENT,
    DATABASE_URL: await createDatabase(cluster.url),
    PORT: String(await freePort()),
    SMTP_URL: smtp.url,
    ...settings,
  };
  const runtime = await openRuntime(loadConfig(environment));
  const server = await startPortico(environment);
  const { services } = runtime;
  const taken = new Set<unknown>();

  async function take<Message>(
    what: string,
    list: () => Promise<[id: unknown, Message][]>,
  ): Promise<Message> {
    const next = async () => (await list()).find(([id]) => !taken.has(id));
    await expect.poll(next, { message: `waiting for ${what}`, intervals: [50] }).toBeDefined();
    const [id, message] = (await next()) as [unknown, Message];
    taken.add(id);
    return message;
  }

  const mailTo = (address: string, matching = /./) =>
    take(`mail to ${address} matching ${matching}`, async () =>
      smtp.received
        .filter(({ to, subject, text }) => to.includes(address) && matching.test(`${subject}\n${text}`))
        .map((mail) => [mail, mail]),
    );
  const smsTo = (phone: string, matching = /./) =>
    take(`a text message to ${phone} matching ${matching}`, async () =>
      (await readInbox(services))
        .filter(({ to, text }) => to === phone && matching.test(text))
        .map(({ id, text }) => [id, text]),
    );

  return {
    url: services.config.canonicalUrl.origin,
    services,
    environment,
    tenant: (options) => makeTenant(services, options),
    user: (tenant, options) => makeUser(services, tenant, options),
    vanityUrl: ({ hostname }, path = '') => `http://${hostname}:${server.port}${path}`,
    mailTo,
    smsTo,
    async codeSentTo(to) {
      const text = to.includes('@') ? (await mailTo(to, SENT_CODE)).text : await smsTo(to, SENT_CODE);
      return String(SENT_CODE.exec(text)?.[0]);
    },
    async ageSessions(where) {
      await services.db.session.updateMany({
        where,
        data: { authenticatedAt: ago(services.clock, 11 * MINUTE) },
      });
    },
    async stop() {
      await Promise.all([server.stop(), runtime.close()]);
      await Promise.all([smtp.close(), cluster.release()]);
    },
  };
}
