import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contrast } from '@/features/tenants/color';
import { brandVariables } from './brand-colors';

const color = fc.integer({ min: 0, max: 0xffffff }).map((rgb) => `#${rgb.toString(16).padStart(6, '0')}`);
const BACKGROUNDS = { light: ['#ffffff', '#f7f7f9', '#f2f3f5'], dark: ['#0e0f13', '#17181e', '#202229'] };

test('contrast follows the WCAG formula', () => {
  expect(contrast('#000000', '#ffffff')).toBeCloseTo(21);
  expect(contrast('#ffffff', '#767676')).toBeCloseTo(4.54);
});

test('any brand colour gives readable buttons and links in both modes', () => {
  fc.assert(
    fc.property(color, (brand) => {
      const variables = brandVariables(brand);
      for (const [mode, backgrounds] of Object.entries(BACKGROUNDS)) {
        const variable = (name: string) => String(variables[`--${name}-${mode}`]);
        expect(contrast(variable('brand'), variable('on-brand'))).toBeGreaterThanOrEqual(4.5);
        for (const background of backgrounds)
          expect(contrast(variable('link'), background)).toBeGreaterThanOrEqual(4.5);
      }
    }),
  );
});

test('a colour that is readable already is left alone', () => {
  expect(brandVariables('#0b57d0')).toMatchObject({ '--brand-light': '#0b57d0', '--link-light': '#0b57d0' });
});
