import {
  createTRPCClient,
  httpLink,
  type TRPCClient,
  type TRPCClientError,
  type TRPCLink,
} from '@trpc/client';
import type { inferRouterInputs, inferRouterOutputs } from '@trpc/server';
import { observable } from '@trpc/server/observable';
import superjson from 'superjson';
import type { AppRouter } from './api';
import { PorticoError } from './errors';
import { type PlainRoutes, plainRoutes, refusalIn } from './plain-routes';
import { createTransport, type PorticoClientOptions } from './transport';

/** By procedure: `Inputs['auth']['login']`. */
export type Inputs = inferRouterInputs<AppRouter>;
export type Outputs = inferRouterOutputs<AppRouter>;

interface Extras extends PlainRoutes {
  /** The cookies it holds, to give another client as `cookie`. Empty in a browser. */
  cookie(): string;
}

export type PorticoClient = TRPCClient<AppRouter> & Extras;

/** A client keeps the session that it signs in to, so a server needs one for each person it acts for. */
export function createPorticoClient(options: PorticoClientOptions = {}): PorticoClient {
  const transport = createTransport(options);
  const trpc = createTRPCClient<AppRouter>({
    links: [
      porticoErrors,
      // Neither batched nor streamed: a stream sends its headers before a procedure has set its cookie.
      httpLink({
        url: '/api/trpc',
        transformer: superjson,
        fetch: (path, init) => transport.send(String(path), init as RequestInit).then(requireJson),
      }),
    ],
  });
  const extras: Extras = { ...plainRoutes(transport), cookie: transport.cookie };
  return new Proxy(trpc, {
    get: (target, name) => Reflect.get(Object.hasOwn(extras, name) ? extras : target, name),
  }) as PorticoClient;
}

const porticoErrors: TRPCLink<AppRouter> =
  () =>
  ({ op, next }) =>
    observable((observer) =>
      next(op).subscribe({ ...observer, error: (error) => observer.error(explain(error)) }),
    );

/** tRPC would report a proxy's error page as a syntax error, and lose its status. */
function requireJson(response: Response): Response {
  if (response.headers.get('content-type')?.includes('json')) return response;
  void response.body?.cancel();
  throw refusalIn(response.status, undefined);
}

function explain(error: TRPCClientError<AppRouter>): PorticoError {
  if (error instanceof PorticoError) return error;
  const { message, shape, meta, cause } = error;
  if (shape?.data?.appCode) return new PorticoError(message, shape.data, { result: { error: shape }, meta });
  const { response, responseJSON } = (meta ?? {}) as { response?: Response; responseJSON?: unknown };
  return response ? refusalIn(response.status, responseJSON) : new PorticoError(message, {}, { cause });
}
