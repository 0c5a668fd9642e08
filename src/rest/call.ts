import {
  type AnyTRPCProcedure,
  callTRPCProcedure,
  type inferProcedureInput,
  type inferProcedureOutput,
} from '@trpc/server';
import type { Context } from '@/trpc/context';
import { appRouter } from '@/trpc/router';

export type DataOf<Procedure> = inferProcedureOutput<Procedure> extends { data: infer Data } ? Data : never;

const PATHS = new Map<unknown, string>(
  Object.entries(appRouter._def.procedures).map(([path, procedure]) => [procedure, path]),
);

export function pathOf(procedure: AnyTRPCProcedure): string {
  return PATHS.get(procedure) ?? '';
}

/** Runs a procedure of `appRouter` as this request, through all its guards and schemas. */
export async function call<Procedure extends AnyTRPCProcedure>(
  ctx: Context,
  procedure: Procedure,
  input?: inferProcedureInput<Procedure>,
): Promise<DataOf<Procedure>> {
  const { data } = await callTRPCProcedure({
    router: appRouter,
    path: pathOf(procedure),
    type: procedure._def.type,
    ctx,
    getRawInput: async () => input,
    signal: undefined,
    batchIndex: 0,
  });
  return data;
}
