import type { CSSProperties } from 'react';

/** The one in globals.css. */
export const DEFAULT_BRAND_COLOR = '#4f46e5';

const WHITE = '#ffffff';
const BLACK = '#000000';
/** The backgrounds in globals.css on which text has the least contrast. */
const BACKGROUNDS = { light: '#f2f3f5', dark: '#202229' };
const TEXT_CONTRAST = 4.6;
const FILL_CONTRAST = { light: 1.2, dark: 2 };

const channels = (hex: string) => [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));

function luminance(hex: string): number {
  const [red = 0, green = 0, blue = 0] = channels(hex)
    .map((channel) => channel / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** The WCAG contrast ratio, from 1 to 21. */
export function contrast(one: string, other: string): number {
  const ratio = (luminance(one) + 0.05) / (luminance(other) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

const readableOn = (color: string) => (contrast(color, WHITE) >= contrast(color, BLACK) ? WHITE : BLACK);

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
