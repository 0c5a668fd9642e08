import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type AppCode, HTTP_STATUS } from '@/platform/errors';
import { PACKAGE_ROOT } from '@/platform/package-root';
import type { CliCommand } from './commands';
import { describeProcedures } from './describe-procedures';
import { code, page, table, types } from './markdown';
import { ERROR_NOTES, ROUTE_NOTES } from './notes';
import { PROCEDURE_NOTES, ROUTER_NOTES } from './procedure-notes';
import { GUARDS, type Procedure } from './procedures';
import { REST_OFFERS } from './rest';
import type { Route } from './routes';

export function proceduresPage(procedures: Procedure[]): string {
  const descriptions = describeProcedures(
    procedures.map(({ path }) => path),
    PROCEDURE_NOTES,
    REST_OFFERS,
  );
  const groupOf = ({ path }: Procedure) => path.slice(0, path.lastIndexOf('.'));
  const groups = [...new Set(procedures.map(groupOf))].sort();
  const groupsUnder = (router: string) => groups.filter((group) => group.split('.')[0] === router);
  const linkTo = (group: string) => `[${group}](#${group.replaceAll('.', '').toLowerCase()})`;
  const entry = ({ path, kind, guard, input, output }: Procedure) => {
    const { does, routes = [] } = descriptions[path] ?? {};
    const rest = routes.length > 0 ? ` REST: ${routes.map(code).join(', ')}.` : '';
    return [
      `### ${path}`,
      does,
      `A ${kind}. Guard: ${code(guard)}.${rest}`,
      types({ input, data: output.properties?.data }),
    ];
  };
  return page(
    'Procedures',
    "A procedure is a function of Portico's tRPC API, which is served at `/api/trpc` with superjson. The [client](../developers/client.md) calls them with the types below. Every result is `{ success: true, data }`, and every error has a [code](errors.md). The limits on each input are in [surface.jsonl](surface.jsonl), and the [glossary](../concepts/glossary.md) explains the terms.",
    table(
      ['Sections', 'For'],
      Object.entries(ROUTER_NOTES).map(([router, note]) => [
        groupsUnder(router).map(linkTo).join(', '),
        note,
      ]),
    ),
    'Each entry names its guard, which decides who may call it, and any route of the [REST API](../developers/rest.md) that does the same work.',
    table(
      ['Guard', 'Who may call'],
      Object.entries(GUARDS)
        .reverse()
        .map(([name, { meaning }]) => [code(name), meaning]),
    ),
    ...Object.keys(ROUTER_NOTES)
      .flatMap(groupsUnder)
      .flatMap((group) => [
        `## ${group}`,
        ...procedures.filter((procedure) => groupOf(procedure) === group).flatMap(entry),
      ]),
  );
}

export function routesPage(routes: Route[], pages: string[]): string {
  const unexplained = routes.filter(({ name }) => !ROUTE_NOTES[name]).map(({ name }) => name);
  if (unexplained.length)
    throw new Error(`Say in scripts/surface/notes.ts what these do: ${unexplained.join(', ')}`);
  return page(
    'Routes',
    'Bodies and replies are JSON, with dates as ISO text. Errors are `{ code, message }`, with the [usual codes](errors.md). A request with a foreign `Origin` is refused, and one with none is served. [OpenID Connect](../developers/openid.md) under `/o` and [SCIM](scim.md#the-protocol) under `/scim/v2` follow their own standards.',
    table(
      ['Route', 'Does'],
      routes.map(({ name }) => [code(name), ROUTE_NOTES[name] ?? '']),
    ),
    '## Pages',
    pages.map((path) => `- ${code(path)}`).join('\n'),
    '## Bodies and replies',
    ...routes.flatMap(({ name, input, output }) =>
      input || output ? [`### ${name}`, types({ body: input, reply: output })] : [],
    ),
  );
}

export function errorsPage(): string {
  return page(
    'Error codes',
    "A procedure's error has its code in `data.appCode`, and a plain route's in `code`. The [client](../developers/client.md#errors) gives both as `appCode`. Branch on the code: `message` is for people, follows their language and may be reworded. A later release may add codes.",
    table(
      ['Code', 'HTTP', 'Means'],
      Object.entries(HTTP_STATUS).map(([name, status]) => [
        code(name),
        String(status),
        ERROR_NOTES[name as AppCode],
      ]),
    ),
  );
}

export function variablesPage(): string {
  const prose = (comment = '') => comment.replace(/^# /gm, '').trim().replaceAll('\n', ' ');
  const [introduction, ...sections] = readFileSync(join(PACKAGE_ROOT, '.env.example'), 'utf8').split(/^## /m);
  return page(
    'Environment variables',
    prose(introduction).replace('this file to .env', '[.env.example](../../.env.example) to `.env`'),
    ...sections.flatMap((section) => [
      `## ${section.split('\n')[0]}`,
      table(
        ['Variable', 'Default', 'Meaning'],
        [...section.matchAll(/((?:^# .*\n)+)#(\w+)=(.*)/gm)].map(([, comment, name = '', value = '']) => [
          code(name),
          code(value),
          prose(comment),
        ]),
      ),
    ]),
  );
}

export function cliPage(commands: CliCommand[]): string {
  return page(
    'The `portico` command',
    'Installed, it is `npx portico`; in a checkout, `npm run -s cli --`. It reads the same [variables](variables.md) as the server, works whether or not that is running, and exits non-zero on failure. Every command takes `--help`.',
    ...commands.flatMap(({ name, command, options }) => {
      const help = command.createHelp();
      const rows = [
        ...command.registeredArguments.map((argument) => [
          code(`<${argument.name()}>`),
          argument.required ? 'yes' : '',
          help.argumentDescription(argument),
        ]),
        ...options.map((option) => [
          code(option.flags),
          option.mandatory ? 'yes' : '',
          help.optionDescription(option),
        ]),
      ];
      const description = command
        .description()
        .replace(/^./, (first) => first.toUpperCase())
        .replace(/\.?$/, '.');
      return [`## ${name}`, description, rows.length > 0 && table(['Takes', 'Required', 'Meaning'], rows)];
    }),
  );
}
