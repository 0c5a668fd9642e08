import { Resolver } from 'node:dns/promises';
import { SECOND } from '@/platform/clock';

const FIRST_TRY = SECOND;
const DEADLINE = 5 * SECOND;
/** The name does not exist, or holds no such record. Any other failure says nothing about the name. */
const DEFINITELY_NONE = ['ENOTFOUND', 'ENODATA'];

export interface CaaRecord {
  critical: boolean;
  tag: string;
  value: string;
}

/** An empty list is a definite "there are none". `undefined` is no answer: a timeout, SERVFAIL or refusal. */
export type Answer<Item> = Item[] | undefined;

export interface Dns {
  cname(name: string): Promise<Answer<string>>;
  /** IPv4 and IPv6. */
  addresses(name: string): Promise<Answer<string>>;
  txt(name: string): Promise<Answer<string>>;
  caa(name: string): Promise<Answer<CaaRecord>>;
}

/** Gives `work` a resolver of its own, so that nothing is cached and all its questions share one deadline. */
export async function withDns<T>(servers: string[], work: (dns: Dns) => Promise<T>): Promise<T> {
  const resolver = new Resolver({ timeout: FIRST_TRY, tries: 3 });
  if (servers.length) resolver.setServers(servers);
  let expired = false;
  const deadline = setTimeout(() => {
    expired = true;
    resolver.cancel();
  }, DEADLINE);

  async function ask<Item>(question: () => Promise<Item[]>): Promise<Answer<Item>> {
    if (expired) return undefined;
    return question().catch(({ code }) => (DEFINITELY_NONE.includes(code) ? [] : undefined));
  }

  try {
    return await work({
      cname: async (name) => (await ask(() => resolver.resolveCname(name)))?.map((to) => to.toLowerCase()),
      async addresses(name) {
        const [v4, v6] = await Promise.all([
          ask(() => resolver.resolve4(name)),
          ask(() => resolver.resolve6(name)),
        ]);
        return v4 && v6 && [...v4, ...v6];
      },
      txt: async (name) => (await ask(() => resolver.resolveTxt(name)))?.map((chunks) => chunks.join('')),
      caa: async (name) => (await ask(() => resolver.resolveCaa(name)))?.map(readCaa),
    });
  } finally {
    clearTimeout(deadline);
  }
}

/** Node gives a record's flags as `critical`, and its tag as the name of one more property. */
function readCaa({ critical, ...rest }: { critical: number }): CaaRecord {
  const [tag = '', value = ''] = Object.entries<string>(rest).find(([name]) => name !== 'type') ?? [];
  return { critical: critical >= 128, tag: tag.toLowerCase(), value };
}
