import type { Description } from '@/ui/description-list';

/** Stored JSON as rows for a person to read, with nested names joined by dots. */
export function describeValues(values: object, prefix = ''): Description[] {
  return Object.entries(values).flatMap(([name, value]: [string, unknown]) => {
    const term = prefix + name;
    if (!(value instanceof Object)) return { term, value: String(value ?? '–') };
    const isPlainList = Array.isArray(value) && !value.some((item) => item instanceof Object);
    return isPlainList ? { term, value: value.join(', ') } : describeValues(value, `${term}.`);
  });
}
