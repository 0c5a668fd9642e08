import { normalizePhone } from '@/features/accounts/phone';
import type { Cause } from '../problems';

const SCIENTIFIC = /^(\d)[.,](\d+)e\+?(\d+)$/i;

/** Undoes what a spreadsheet does to a number. Undefined if it rounded digits away. */
function asTyped(cell: string): string | undefined {
  const [, first, rest = '', exponent] = SCIENTIFIC.exec(cell) ?? [];
  if (first) return rest.length === Number(exponent) ? first + rest : undefined;
  return cell
    .replace(/^'/, '')
    .replace(/^(\d{7,})[.,]0{1,2}$/, '$1')
    .replace(/^\d{1,3}(,\d{3})+$/, (grouped) => grouped.replaceAll(',', ''));
}

/** E.164, or why not. */
export function readPhone(cell: string, region: string | null): string | Cause {
  const typed = asTyped(cell);
  if (!typed) return { code: 'phoneRounded' };
  const mayHaveLostZero = region !== null && /^[1-9]/.test(typed);
  const phone = normalizePhone(typed, region) ?? (mayHaveLostZero && normalizePhone(`0${typed}`, region));
  if (phone) return phone;
  if (region === 'VN') return { code: 'phoneNotVietnamese' };
  return { code: region || typed.includes('+') ? 'phoneInvalid' : 'phoneNeedsCountry' };
}
