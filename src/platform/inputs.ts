import { z } from 'zod';
import type { MessageKey } from '@/messages/translate';

/** A message key as a schema's error text, checked by the compiler. */
export function says(key: MessageKey): { error: string } {
  return { error: key };
}

/** One line as a person typed it: composed, trimmed, and free of control characters. */
export function tidyLine(text: string): string {
  return text
    .normalize('NFC')
    .replace(/[\p{Cc}\p{Cs}\s]+/gu, ' ')
    .trim();
}

export function lineInput(maxLength: number): z.ZodType<string, string> {
  return z
    .string()
    .max(maxLength * 4)
    .transform(tidyLine)
    .pipe(z.string().min(1).max(maxLength));
}

/** Portico makes CUIDs, but an account that was inserted by SQL may have an id such as `admin-seed-001`. */
export const ROW_ID: RegExp = /[\w.:@|-]{1,128}/;

export const idInput: z.ZodString = z.string().regex(/^c[a-z0-9]{8,40}$/);
export const accountIdInput: z.ZodString = z
  .string()
  .regex(new RegExp(`^${ROW_ID.source}$`))
  .describe('The id of an account');
/** Tidied alike wherever it is set or named. A blank one is none. */
export const termsVersionInput: z.ZodType<string, string> = z.string().max(40).transform(tidyLine);
export const tokenInput: z.ZodString = z.string().trim().min(1).max(256);
export const codeInput: z.ZodString = z.string().min(1).max(64);
export const tenantInput: z.ZodOptional<z.ZodString> = z.string().max(128).optional();
export const returnPathInput: z.ZodOptional<z.ZodString> = z.string().max(4096).optional();
/** Only bounds what is read. The email, phone and password rules give the precise errors. */
export const typedInput: z.ZodString = z.string().min(1).max(1024);

export const searchInput: z.ZodOptional<z.ZodType<string, string>> = z
  .string()
  .max(320)
  .transform(tidyLine)
  .optional();

/** For Prisma's `contains`, which leaves LIKE's wildcards as they are. */
export function withoutWildcards(search: string): string {
  return search.replace(/[\\%_]/g, '\\$&');
}

/** How long an old secret works beside the one that replaces it. */
export const overlapHoursInput: z.ZodDefault<z.ZodInt> = z.int().min(0).max(168).default(24);
