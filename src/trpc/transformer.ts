import type { TRPCCombinedDataTransformer } from '@trpc/server';
import superjson, { type SuperJSONResult } from 'superjson';

/** `number` stands for NaN and the infinities, which an empty field can give and a schema should answer. */
const INPUT_TYPES: unknown[] = ['undefined', 'Date', 'number'];

/**
 * superjson, except that an input's notes may only retype a value that was sent. Left to itself, it lets a
 * hundred bytes describe a list of four billion items, or a cycle, for a schema to walk.
 */
export const transformer: TRPCCombinedDataTransformer = {
  output: superjson,
  input: {
    serialize: superjson.serialize,
    deserialize({ json, meta }: SuperJSONResult) {
      const values = meta?.values ?? {};
      const fits = Array.isArray(values)
        ? isInputType(values)
        : Object.entries(values).every(([path, note]) => isInputType(note) && wasSent(json, path));
      if (!fits)
        throw new TypeError('superjson notes may only mark sent values as dates, numbers or undefined');
      // Notes on shared objects are dropped: each copy is in the JSON.
      return superjson.deserialize({ json, meta: { values, v: 1 } }, { inPlace: true });
    },
  },
};

function isInputType(note: unknown): boolean {
  return Array.isArray(note) && note.length === 1 && INPUT_TYPES.includes(note[0]);
}

function wasSent(json: unknown, path: string): boolean {
  let value = json;
  for (const key of path.split('.')) {
    if (typeof value !== 'object' || !value || key.includes('\\') || !Object.hasOwn(value, key)) return false;
    value = (value as Record<string, unknown>)[key];
  }
  return true;
}
