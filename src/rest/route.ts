import type { AnyTRPCProcedure, inferProcedureInput } from '@trpc/server';
import { z } from 'zod';
import type { Origin } from '@/features/audit/record';
import type { ApiKeyAccess } from '@/platform/db/models';
import type { Page } from '@/platform/db/paging';
import type { Context } from '@/trpc/context';
import { call, type DataOf } from './call';

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** Like `GET /users/{id=userId}`: the path's `id` becomes the input's `userId`. `{slug}` keeps its name. */
type Line = `${Method} /${string}`;

/** Whoever holds a key. Idempotent replies are stored in their tenant, and given to the same actor only. */
export interface Caller {
  tenant: { id: string };
  origin: Origin;
}

export interface Guard<Admitted extends Caller = Caller> {
  /** The security scheme's name and description in the OpenAPI document. */
  name: string;
  description: string;
  /** Refuses by throwing. It runs before anything else about the request is judged. */
  admit(context: Context, access: ApiKeyAccess): Promise<Admitted>;
}

export interface RestContext<Admitted extends Caller = Caller> extends Context {
  request: Request;
  caller: Admitted;
}

interface Description {
  summary: string;
  description: string;
  /** The body, or a GET's query, without the path's ids. Tests send it, so it must be valid. */
  example?: Record<string, unknown>;
  /** For a POST that creates nothing. */
  status?: 200;
  /** A stored reply is erased with its person: the one whom it creates, or else the path's `userId`. */
  createsUser?: true;
  /** The media type of a body or a reply that is a file. Such a reply is a `Response`. */
  consumes?: string;
  produces?: string;
  /** Optional fields of the procedure that this route does not take. */
  without?: string[];
  /** Further procedures whose work this route offers. */
  covers?: AnyTRPCProcedure[];
}

export interface Route<Reply = unknown> extends Omit<Description, 'status'> {
  method: Method;
  /** As OpenAPI writes it. */
  path: string;
  /** The same, split once, since each request is held against every route. */
  pattern: string[];
  /** The input field that each parameter of the path fills. */
  parameters: Record<string, string>;
  status: number;
  guard: Guard;
  /** The procedure that it is, whose entry in the reference takes its words. */
  exposes?: AnyTRPCProcedure;
  /** Together they name every field of the input. */
  schemas: z.ZodType[];
  run(context: RestContext, input: Record<string, unknown>): Promise<Reply>;
}

/** Routes by their operation ids. */
export interface Resource {
  about: string;
  routes: Record<string, Route>;
}

interface Builders<Admitted extends Caller> {
  /** A route that is a procedure: its schemas, guards and function. `reply` may present the result. */
  expose<Procedure extends AnyTRPCProcedure, Reply = DataOf<Procedure>>(
    line: Line,
    procedure: Procedure,
    spec: Description & {
      reply?(
        data: DataOf<Procedure>,
        context: RestContext<Admitted>,
        input: inferProcedureInput<Procedure>,
      ): Reply | Promise<Reply>;
    },
  ): Route<Reply>;
  /** The same for a procedure that returns a short list whole, which is paged like any other. */
  exposeList<Procedure extends AnyTRPCProcedure>(
    line: Line,
    procedure: Procedure,
    spec: Description,
  ): Route<Page<DataOf<Procedure> extends Array<infer Item> ? Item : never>>;
  /** Any other route. `run` calls a journey's function, or procedures through `call`. */
  route<Input, Reply>(
    line: Line,
    spec: Description & {
      input: z.ZodType<Input>;
      run(context: RestContext<Admitted>, input: Input): Promise<Reply>;
    },
  ): Route<Reply>;
}

const STATUSES: Record<Method, number> = { GET: 200, POST: 201, PUT: 200, PATCH: 200, DELETE: 204 };
const PARAMETER = /\{(\w+)(?:=(\w+))?\}/g;

export const shortListInput = z.object({
  cursor: z
    .string()
    .regex(/^\d{1,6}$/)
    .optional(),
  limit: z.int().min(1).max(100).default(100),
});

export function pageOfShortList<Item>(
  all: Item[],
  { cursor, limit }: z.output<typeof shortListInput>,
): Page<Item> {
  const start = Number(cursor ?? 0);
  const end = start + limit;
  return { items: all.slice(start, end), nextCursor: end < all.length ? String(end) : null };
}

/** The ways to write a route that only those whom `guard` admits may call. */
export function routesBehind<Admitted extends Caller>(guard: Guard<Admitted>): Builders<Admitted> {
  function build<Reply>(
    line: Line,
    spec: Description & Pick<Route, 'exposes'>,
    schemas: unknown[],
    run: (context: RestContext<Admitted>, input: never) => Promise<Reply>,
  ): Route<Reply> {
    const [method, path] = line.split(' ') as [Method, string];
    const parameters = [...path.matchAll(PARAMETER)].map(([, name, field = name]) => [name, field]);
    const template = path.replace(PARAMETER, '{$1}');
    return {
      ...spec,
      method,
      path: template,
      pattern: template.split('/'),
      parameters: Object.fromEntries(parameters),
      status: spec.status ?? STATUSES[method],
      guard,
      schemas: schemas as z.ZodType[],
      run: run as Route<Reply>['run'],
    };
  }
  const covering = (procedure: AnyTRPCProcedure, spec: Description) => ({
    ...spec,
    exposes: procedure,
    covers: [procedure, ...(spec.covers ?? [])],
  });

  return {
    expose: (line, procedure, spec) =>
      build(line, covering(procedure, spec), procedure._def.inputs, async (context, input) => {
        const data = await call(context, procedure, input);
        return spec.reply ? spec.reply(data, context, input) : (data as never);
      }),
    exposeList: (line, procedure, spec) =>
      build(line, covering(procedure, spec), [shortListInput], async (context, input) => {
        const page = shortListInput.parse(input);
        return pageOfShortList((await call(context, procedure)) as never[], page);
      }),
    route: (line, spec) =>
      build(line, spec, [spec.input], (context, input) => spec.run(context, spec.input.parse(input))),
  };
}
