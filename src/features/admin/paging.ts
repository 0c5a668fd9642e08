import { z } from 'zod';

export interface Page<Item> {
  items: Item[];
  /** Passed back as `cursor` for the page after this one. */
  nextCursor: string | null;
}

/** A row's place in a list that runs newest first. Unlike an offset, it costs the same on every page. */
export interface Place {
  at: Date;
  id: string;
}

export const pageSizeInput: z.ZodDefault<z.ZodInt> = z.int().min(1).max(100).default(25);

export function cursorInput(id: RegExp): z.ZodOptional<z.ZodType<Place, string>> {
  return z
    .string()
    .regex(new RegExp(`^\\d{1,14}\\.${id.source}$`))
    .transform((cursor): Place => {
      const [at, id = ''] = cursor.split('.');
      return { at: new Date(Number(at)), id };
    })
    .optional();
}

/** From a query for one row more than the page holds. */
export function pageOf<Row>(rows: Row[], limit: number, placeOf: (row: Row) => Place): Page<Row> {
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  const place = last && placeOf(last);
  return { items: rows.slice(0, limit), nextCursor: place ? `${place.at.getTime()}.${place.id}` : null };
}
