import { z } from 'zod';
import { ROW_ID } from '../inputs';

export interface Page<Item> {
  items: Item[];
  /** Passed back as `cursor` for the page after this one. */
  nextCursor: string | null;
}

/** A row's place in a list that runs newest first. Unlike an offset, it costs the same on every page. */
export interface ListPlace {
  at: Date;
  id: string;
}

export const pageSizeInput: z.ZodDefault<z.ZodInt> = z.int().min(1).max(100).default(25);

export function cursorInput(id: RegExp = ROW_ID): z.ZodOptional<z.ZodType<ListPlace, string>> {
  return z
    .string()
    .regex(new RegExp(`^\\d{1,14}\\.${id.source}$`))
    .transform((cursor): ListPlace => {
      const [at, ...id] = cursor.split('.');
      return { at: new Date(Number(at)), id: id.join('.') };
    })
    .optional();
}

/** The fields of a list's input that `PageQuery` holds. */
export const pageInput: { cursor: ReturnType<typeof cursorInput>; limit: typeof pageSizeInput } = {
  cursor: cursorInput(),
  limit: pageSizeInput,
};

export interface PageQuery {
  cursor?: ListPlace;
  limit: number;
}

/** A Prisma query's arguments for a page of the rows that match `where`, by `createdAt`. */
export function newestFirst<Where>(
  where: Where,
  { cursor, limit }: PageQuery,
): { where: Where; orderBy: { createdAt?: 'desc'; id?: 'desc' }[]; take: number } {
  // The first condition lets the index start at the cursor.
  const older = cursor && {
    createdAt: { lte: cursor.at },
    OR: [{ createdAt: { lt: cursor.at } }, { id: { lt: cursor.id } }],
  };
  return { where: { ...where, ...older }, orderBy: [{ createdAt: 'desc' }, { id: 'desc' }], take: limit + 1 };
}

export function createdPlace({ createdAt, id }: { createdAt: Date; id: string }): ListPlace {
  return { at: createdAt, id };
}

/** From a query for one row more than the page holds. */
export function pageOf<Row>(rows: Row[], limit: number, placeOf: (row: Row) => ListPlace): Page<Row> {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  const place = last && placeOf(last);
  return { items: rows.slice(0, limit), nextCursor: place ? `${place.at.getTime()}.${place.id}` : null };
}
