import { type Cause, refuseRow } from '../problems';

/** One person as the file has them, or why they could not be made out. */
export type Entry = { line: number } & ({ fields: Fields } | { cause: Cause });

// How database tools write an empty column.
const NULLS = new Set(['', 'NULL', 'null', '\\N']);
const YES = /^(true|t|yes|y|1|1\.0+)$/i;
const NO = /^(false|f|no|n|0|0\.0+)$/i;

/** `Password Hash`, `password_hash` and `passwordHash` are one name. */
export function fieldKey(name: string): string {
  return name.toLowerCase().replace(/[\s\p{Cf}_-]+/gu, '');
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A table's row or a JSON object. A value that is not what was asked for refuses the row. */
export class Fields {
  constructor(private readonly values: ReadonlyMap<string, unknown>) {}

  static of(object: Record<string, unknown>): Fields {
    return new Fields(new Map(Object.entries(object).map(([name, value]) => [fieldKey(name), value])));
  }

  has(...names: string[]): boolean {
    return names.some((name) => this.values.has(fieldKey(name)));
  }

  /** Trimmed, and taken at its word even if that is `NULL`. */
  literal(name: string): string {
    const value = this.values.get(fieldKey(name)) ?? '';
    if (typeof value === 'object') refuseRow('wrongType', { field: name });
    const text = String(value).trim();
    return text.includes('\ufffd') ? refuseRow('unreadable', { field: name }) : text;
  }

  /** The first of these that is filled in. */
  text(...names: string[]): string | undefined {
    for (const name of names) {
      const text = this.literal(name);
      if (!NULLS.has(text)) return text;
    }
  }

  /** A name from its parts. */
  joined(...names: string[]): string | undefined {
    return names.flatMap((name) => this.text(name) ?? []).join(' ') || undefined;
  }

  flag(name: string): boolean | undefined {
    const text = this.text(name);
    if (text === undefined) return;
    return YES.test(text) || (NO.test(text) ? false : refuseRow('notYesOrNo', { field: name }));
  }

  /** An object, which may be JSON inside a string. */
  nested(name: string): Fields {
    const value = this.json(name) ?? {};
    return isObject(value) ? Fields.of(value) : refuseRow('wrongType', { field: name });
  }

  list(name: string): Fields[] {
    const value = this.json(name) ?? [];
    if (!Array.isArray(value) || !value.every(isObject)) refuseRow('wrongType', { field: name });
    return value.map(Fields.of);
  }

  /** For values that come wrapped in an array. */
  first(name: string): string | undefined {
    const [value] = [this.values.get(fieldKey(name))].flat();
    return Fields.of({ [name]: value }).text(name);
  }

  private json(name: string): unknown {
    const value = this.values.get(fieldKey(name));
    if (typeof value !== 'string') return value;
    try {
      return NULLS.has(value.trim()) ? null : JSON.parse(value);
    } catch {
      return refuseRow('wrongType', { field: name });
    }
  }
}
