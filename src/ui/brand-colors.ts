import type { CSSProperties } from 'react';
import { channels, contrast, readableOn, WHITE } from '@/features/tenants/color';

/** The backgrounds in globals.css on which text has the least contrast. */
const BACKGROUNDS = { light: '#f2f3f5', dark: '#202229' };
const TEXT_CONTRAST = 4.6;
const FILL_CONTRAST = { light: 1.2, dark: 2 };

/** The colour, darkened or lightened no further than the ratio needs. */
function standingOut(color: string, background: string, ratio: number): string {
  const extreme = readableOn(background);
  const target = extreme === WHITE ? 255 : 0;
  for (let share = 0; share < 1; share += 0.04) {
    const mixed = channels(color).map((channel) => Math.round(channel + (target - channel) * share));
    const candidate = `#${mixed.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
    if (contrast(candidate, background) >= ratio) return candidate;
  }
  return extreme;
}

/** The variables that globals.css reads on an element marked `data-branded`. */
export function brandVariables(
  color: string | null | undefined,
): CSSProperties & Record<`--${string}`, string> {
  if (!color) return {};
  return Object.fromEntries(
    (['light', 'dark'] as const).flatMap((mode) => {
      const fill = standingOut(color, BACKGROUNDS[mode], FILL_CONTRAST[mode]);
      return [
        [`--brand-${mode}`, fill],
        [`--on-brand-${mode}`, readableOn(fill)],
        [`--link-${mode}`, standingOut(color, BACKGROUNDS[mode], TEXT_CONTRAST)],
      ];
    }),
  );
}
