import { pathOf } from '@/rest/call';
import { fieldsOf } from '@/rest/fields';
import { OPERATIONS } from '@/rest/routes';
import type { Entry } from './compare';
import type { Compiler } from './compiler';
import type { RestOffer } from './describe-procedures';
import type { Shape } from './shape';
import { shapeOfType } from './shape-of-type';

export const REST_TABLE = 'src/rest/routes.ts';
/** From docs/reference. The server has no compiler, so its OpenAPI document takes the replies' types from here. */
export const REST_REPLIES = '../../src/rest/openapi/replies.json';

export const REST_OFFERS: RestOffer[] = OPERATIONS.map(({ route }) => ({
  line: `${route.method} ${route.path}`,
  words: `${route.summary}. ${route.description}`,
  exposes: route.exposes && pathOf(route.exposes),
  covers: (route.covers ?? []).map(pathOf),
}));

export function readRest({ checker, exportsOf, member, typeOf }: Compiler): {
  entries: Entry[];
  replies: string;
} {
  const table = exportsOf(REST_TABLE).get('RESOURCES');
  if (!table) throw new Error(`${REST_TABLE} does not export RESOURCES`);

  const operations = OPERATIONS.map(({ id, heading, route }) => {
    const [run] = member(typeOf(table), heading, 'routes', id, 'run').getCallSignatures();
    const reply =
      route.status !== 204 && !route.produces && run && checker.getAwaitedType(run.getReturnType());
    return { id, route, output: reply ? shapeOfType(checker, reply, { forOpenApi: true }) : undefined };
  });
  const lines = operations.flatMap(({ id, output }) =>
    output ? `  "${id}": ${JSON.stringify(output)}` : [],
  );
  return {
    entries: operations.map(({ id, route, output }) => ({
      name: `rest ${route.method} ${route.path} (${id}, ${route.guard.name}, ${route.status})`,
      input: fieldsOf(route) as Shape,
      output,
    })),
    replies: `{\n${lines.sort().join(',\n')}\n}\n`,
  };
}
