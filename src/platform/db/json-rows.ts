const fields = new Map<string, string>();

function fieldOf(column: string): string {
  let field = fields.get(column);
  if (!field) {
    field = column.replace(/_(\w)/g, (_, letter: string) => letter.toUpperCase());
    fields.set(column, field);
  }
  return field;
}

export type JsonRow = Record<string, unknown>;

/**
 * Reads `to_json(row)` as Prisma would give the row, for a model whose fields are its columns in camel case and
 * whose times end in `_at`. Unlike `SELECT *`, such a statement can stay prepared while a migration adds a column.
 */
export function modelOf<Model>(row: JsonRow): Model {
  const model: JsonRow = {};
  for (const [column, value] of Object.entries(row))
    model[fieldOf(column)] = value && column.endsWith('_at') ? new Date(value as string) : value;
  return model as Model;
}
