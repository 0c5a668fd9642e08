import { z } from 'zod';
import * as adminGuards from '@/trpc/admin-procedure';
import { operatorProcedure } from '@/trpc/operator-procedure';
import * as guards from '@/trpc/procedures';
import { appRouter } from '@/trpc/router';
import type { Compiler } from './compiler';
import { type ProcedureType, procedureTypes } from './router-type';
import { NOTHING, type Shape } from './shape';

interface Built {
  _def: { middlewares: unknown[]; inputs: unknown[] };
}

/** Each guard comes before those that it is built on. */
export const GUARDS: Record<string, { builder: Built; meaning: string }> = {
  operator: {
    builder: operatorProcedure,
    meaning:
      "An operator's session or an operator key, on the canonical host. A mutation needs a recent sign-in, or a key that may write.",
  },
  'admin in person': {
    builder: adminGuards.sensitiveAdminProcedure,
    meaning: 'An admin with a recent sign-in. Never an API key.',
  },
  admin: {
    builder: adminGuards.adminProcedure,
    meaning:
      "An admin's session or an API key, on the canonical host. A read-only key may call queries only.",
  },
  'recent sign-in': {
    builder: guards.sensitiveProcedure,
    meaning:
      'As `account`, within [a few minutes](limits.md#lifetimes) of a sign-in or `account.reauthenticate`.',
  },
  account: { builder: guards.accountProcedure, meaning: 'Signed in, on the canonical host.' },
  session: { builder: guards.sessionProcedure, meaning: 'Signed in, on either host.' },
  credential: { builder: guards.credentialProcedure, meaning: 'Anyone, on the canonical host.' },
  public: { builder: guards.publicProcedure, meaning: 'Anyone, on either host.' },
};

export interface Procedure extends ProcedureType {
  guard: string;
  /** The input as the server checks it, limits included. */
  schema: Shape;
}

export function readProcedures(compiler: Compiler): Procedure[] {
  const running = appRouter._def.procedures as unknown as Record<string, Built>;
  return procedureTypes(compiler).map((procedure) => {
    const { middlewares = [], inputs = [] } = running[procedure.path]?._def ?? {};
    const guard = Object.keys(GUARDS).find((name) =>
      middlewares.includes(GUARDS[name]?.builder._def.middlewares.at(-1)),
    );
    if (!guard) throw new Error(`${procedure.path} is built on no known guard`);
    return { ...procedure, guard, schema: schemaOf(inputs as z.ZodType[]) };
  });
}

function schemaOf(inputs: z.ZodType[]): Shape {
  const [first = NOTHING, ...chained] = inputs.map((input): Shape => {
    const { $schema: _, ...schema } = z.toJSONSchema(input, {
      io: 'input',
      unrepresentable: 'any',
      override({ zodSchema, jsonSchema }) {
        if (zodSchema._zod.def.type === 'date') Object.assign(jsonSchema, { type: 'Date' });
      },
    });
    // JSON Schema has no way to say that the whole input may be left out.
    return input.safeParse(undefined).success ? { anyOf: [schema as Shape, NOTHING] } : (schema as Shape);
  });
  if (!chained.length) return first;
  const all = [first, ...chained];
  return {
    type: 'object',
    properties: Object.assign({}, ...all.map(({ properties }) => properties)),
    required: all.flatMap(({ required = [] }) => required),
  };
}
