import { LOCALE_NAMES, LOCALES } from '@/messages/locales';
import type { SelectProps } from '@/ui/select';

export function asOptions<Value extends string>(
  values: readonly Value[],
  labelOf: (value: Value) => string = String,
): SelectProps['options'] {
  return values.map((value) => ({ value, label: labelOf(value) }));
}

export const LANGUAGE_OPTIONS: SelectProps['options'] = asOptions(LOCALES, (locale) => LOCALE_NAMES[locale]);
