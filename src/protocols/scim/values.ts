import { scimError } from './errors';
import { type Attribute, partOf } from './schema';

const MAX_TEXT_LENGTH = 1024;
export const MAX_ENTRIES = 100;

export type Values = Record<string, unknown>;

export function isValues(value: unknown): value is Values {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function listOf(value: unknown): unknown[] {
  if (Array.isArray(value)) return value;
  return value === undefined || value === null ? [] : [value];
}

/** SCIM's names are the same in any case. */
export function fieldOf(values: unknown, name: string): unknown {
  if (!isValues(values)) return undefined;
  return Object.entries(values).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
}

/** Entra sends `"True"` and `"False"`. */
export function booleanOf(value: unknown): boolean | undefined {
  const word = typeof value === 'string' ? value.trim().toLowerCase() : value;
  if (word === true || word === 'true') return true;
  return word === false || word === 'false' ? false : undefined;
}

/**
 * The value as it is stored: under the schema's names and types, without what the schema lacks, and undefined
 * if nothing is left. Text stays as it was sent, because Entra compares what it reads back.
 */
export function readValue(attribute: Attribute, sent: unknown): unknown {
  if (attribute.mutability) return undefined;
  const items = listOf(sent);
  if (items.length > (attribute.multiValued ? MAX_ENTRIES : 1))
    throw scimError('invalidValue', attribute.name);
  const values = items.map((item) => readOne(attribute, item)).filter((value) => value !== undefined);
  return attribute.multiValued && values.length > 0 ? values : values[0];
}

function readOne(attribute: Attribute, sent: unknown): unknown {
  if (sent === null || sent === undefined) return undefined;
  if (attribute.type === 'complex') return readComplex(attribute, sent);
  const text = typeof sent === 'object' ? undefined : String(sent);
  const value = attribute.type === 'boolean' ? booleanOf(sent) : text;
  if (value === undefined || String(value).length > MAX_TEXT_LENGTH)
    throw scimError('invalidValue', attribute.name);
  return value === '' ? undefined : value;
}

function readComplex(attribute: Attribute, sent: unknown): Values | undefined {
  // Entra sends a manager as a bare id.
  const given = typeof sent === 'string' && partOf(attribute, 'value') ? { value: sent } : sent;
  if (!isValues(given)) throw scimError('invalidValue', attribute.name);
  const values: Values = {};
  for (const [name, inner] of Object.entries(given)) {
    const part = partOf(attribute, name);
    const value = part && readValue(part, inner);
    if (part && value !== undefined) values[part.name] = value;
  }
  return Object.keys(values).length > 0 ? values : undefined;
}

export function readResource(root: Attribute, sent: unknown): Values {
  if (!isValues(sent)) throw scimError('invalidSyntax');
  const values = readComplex(root, sent) ?? {};
  const missing = root.subAttributes?.find(
    ({ name, required }) => required && !`${values[name] ?? ''}`.trim(),
  );
  if (missing) throw scimError('invalidValue', missing.name);
  return values;
}
