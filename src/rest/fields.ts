import { z } from 'zod';
import type { Route } from './route';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

export interface Fields {
  type: 'object';
  properties: Record<string, JsonSchema>;
  required: string[];
  additionalProperties: false;
}

const converted = new WeakMap<z.ZodType, JsonSchema>();

/** What a route takes besides its path's parameters. The OpenAPI document and the checks both read this. */
export const fieldsOf: (route: Route) => Fields = onceForEach((route) => {
  const elsewhere = [...Object.values(route.parameters), ...(route.without ?? [])];
  return select(route, (name) => !elsewhere.includes(name));
});

export const pathFieldsOf: (route: Route) => Fields = onceForEach((route) =>
  select(route, (name) => Object.values(route.parameters).includes(name)),
);

function onceForEach(make: (route: Route) => Fields): (route: Route) => Fields {
  const made = new WeakMap<Route, Fields>();
  return (route) => made.get(route) ?? (made.set(route, make(route)).get(route) as Fields);
}

export function takesBody({ method, consumes }: Route): boolean {
  return method !== 'GET' && method !== 'DELETE' && !consumes;
}

function select({ schemas }: Route, isWanted: (name: string) => boolean): Fields {
  const parts = schemas.map(jsonSchemaOf);
  const properties = parts.flatMap((part) => Object.entries(part.properties ?? {}));
  return {
    type: 'object',
    properties: Object.fromEntries(properties.filter(([name]) => isWanted(name))) as Fields['properties'],
    required: parts.flatMap(({ required = [] }) => required).filter(isWanted),
    additionalProperties: false,
  };
}

function jsonSchemaOf(schema: z.ZodType): JsonSchema {
  const json =
    converted.get(schema) ??
    z.toJSONSchema(schema, {
      io: 'input',
      unrepresentable: 'any',
      override({ zodSchema, jsonSchema }) {
        const { type } = zodSchema._zod.def;
        if (type === 'date') Object.assign(jsonSchema, { type: 'string', format: 'date-time' });
        if (type === 'object') jsonSchema.additionalProperties ??= false;
      },
    });
  converted.set(schema, json);
  return json;
}

export function branchesOf(schema: JsonSchema): JsonSchema[] {
  return (schema.anyOf ?? schema.oneOf)?.flatMap(branchesOf) ?? [schema];
}

/** The dotted names, at any depth, of what `value` holds and no branch of the schema has. */
export function unknownFields(schema: JsonSchema, value: unknown, within = ''): string[] {
  if (typeof value !== 'object' || value === null) return [];
  const type = Array.isArray(value) ? 'array' : 'object';
  const byBranch = branchesOf(schema)
    .filter((branch) => [branch.type].flat().includes(type))
    .map(({ items, properties = {}, additionalProperties }) =>
      Object.entries(value).flatMap(([name, member]) => {
        const own = Object.hasOwn(properties, name) ? properties[name] : additionalProperties;
        const rule = type === 'array' ? items : own;
        if (rule === false) return [within + name];
        return typeof rule === 'object' ? unknownFields(rule as JsonSchema, member, `${within}${name}.`) : [];
      }),
    );
  return byBranch.sort((a, b) => a.length - b.length)[0] ?? [];
}
