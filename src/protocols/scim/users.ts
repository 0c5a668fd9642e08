import { foldName } from '@/features/directories/names';
import {
  countEntries,
  type Entry,
  findEntries,
  getEntry,
  type LookUp,
  type Profile,
  pageOfEntries,
} from '@/features/directories/people';
import { addPerson, removePerson, updatePerson } from '@/journeys/directory/people';
import { AppError } from '@/platform/errors';
import type { Limit } from '@/platform/rate-limiter';
import type { Services } from '@/platform/services';
import { type Call, type Endpoint, metaOf, USUAL_BODY_BYTES } from './endpoint';
import { scimError } from './errors';
import { type Filter, matches, narrow } from './filter';
import { readOperations } from './operations';
import { applyOperations } from './patch';
import { ENTERPRISE_SCHEMA, USER, USER_SCHEMA } from './schema';
import { readResource, type Values } from './values';

const MAX_STORED_LENGTH = 16 * 1024;

/** Attributes are encrypted, so a filter that no index answers reads everybody. */
export const MAX_SCANNED = 20_000;
const SCANS: Limit = { name: 'directory-scans', max: 30, seconds: 60 };
const SCANNED_AT_ONCE = 500;

const INDEXED: Record<string, LookUp['by']> = {
  id: 'id',
  userName: 'userName',
  externalId: 'externalId',
  'emails.value': 'email',
};

/** The attributes that Portico acts on, as `readResource` leaves them. */
interface Understood {
  userName: string;
  externalId?: string;
  active?: boolean;
  displayName?: string;
  name?: { formatted?: string; givenName?: string; familyName?: string };
  emails?: Array<{ value?: string; type?: string; primary?: boolean }>;
}

function profileOf(sent: unknown, before?: Entry): Profile {
  const { active = before?.active ?? true, ...attributes } = readResource(USER, sent) as Values & Understood;
  if (JSON.stringify(attributes).length > MAX_STORED_LENGTH) throw new AppError('PAYLOAD_TOO_LARGE');
  const { userName, externalId, displayName, name = {}, emails = [] } = attributes;
  const rank = ({ type, primary }: (typeof emails)[number]) =>
    (type?.toLowerCase() === 'work' ? 2 : 0) + (primary ? 1 : 0);
  const [email] = emails.filter(({ value }) => value).sort((a, b) => rank(b) - rank(a));
  const { givenName, familyName, formatted } = name;
  return {
    userName,
    externalId,
    email: before && marksDeletion(email?.value ?? userName, before.email) ? before.email : email?.value,
    name: [givenName, familyName].filter(Boolean).join(' ') || displayName || formatted,
    givenName,
    familyName,
    active: active && !(before && marksDeletion(userName, before.userName)),
    attributes,
  };
}

/** Entra frees a deleted person's name by putting their object id in front of it. */
function marksDeletion(name: string, former: string): boolean {
  return /^[0-9a-f]{32}/i.test(name) && foldName(name.slice(32)) === former;
}

function present(services: Services, entry: Entry): Values {
  const { id, attributes, active, groups } = entry;
  return {
    schemas: ENTERPRISE_SCHEMA in attributes ? [USER_SCHEMA, ENTERPRISE_SCHEMA] : [USER_SCHEMA],
    id,
    ...attributes,
    active,
    groups: groups.map(({ id: value, name: display }) => ({ value, display })),
    meta: metaOf(services, 'User', entry),
  };
}

async function* candidatesFor({ services, directory: { key } }: Call, filter: Filter): AsyncGenerator<Entry> {
  const terms = narrow(filter, Object.keys(INDEXED));
  if (terms) {
    const lookUps = terms.map(({ path, value }) => ({ by: INDEXED[path] ?? 'id', value }));
    return yield* await findEntries(services, key, lookUps);
  }
  await services.limits.count(SCANS, key.organizationId);
  const total = await countEntries(services, key);
  if (total > MAX_SCANNED) throw scimError('tooMany', 'filter');
  for (let skip = 0; skip < total; skip += SCANNED_AT_ONCE)
    yield* await pageOfEntries(services, key, { skip, take: SCANNED_AT_ONCE });
}

export const USERS: Endpoint = {
  schema: USER,
  maxBodyBytes: USUAL_BODY_BYTES,

  async list(call, { filter, skip, take }) {
    const { services, directory } = call;
    if (!filter) {
      const entries = await pageOfEntries(services, directory.key, { skip, take });
      const resources = entries.map((entry) => present(services, entry));
      return { total: await countEntries(services, directory.key), resources };
    }
    const found = { total: 0, resources: [] as Values[] };
    for await (const entry of candidatesFor(call, filter)) {
      const resource = present(services, entry);
      if (!matches(filter, resource)) continue;
      if (found.total++ >= skip && found.resources.length < take) found.resources.push(resource);
    }
    return found;
  },

  get: async ({ services, directory }, id) => present(services, await getEntry(services, directory.key, id)),

  create: async ({ services, directory }, body) =>
    present(services, await addPerson(services, directory, profileOf(body))),

  replace: async ({ services, directory }, id, body) =>
    present(services, await updatePerson(services, directory, id, (before) => profileOf(body, before))),

  async patch({ services, directory }, id, body) {
    const operations = readOperations(USER, body);
    const edit = (before: Entry) => profileOf(applyOperations(before.attributes, operations), before);
    return present(services, await updatePerson(services, directory, id, edit));
  },

  remove: ({ services, directory }, id) => removePerson(services, directory, id),
};
