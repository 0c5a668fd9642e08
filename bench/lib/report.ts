import { figure, median } from './statistics';

/** Prints the median with the lowest and highest sample, and returns the median. */
export function report(label: string, samples: number[], unit: string): number {
  const spread =
    samples.length > 1 ? `(${figure(Math.min(...samples))} to ${figure(Math.max(...samples))})` : '';
  console.log(`  ${label.padEnd(52)}${figure(median(samples)).padStart(8)} ${unit} ${spread}`.trimEnd());
  return median(samples);
}

type Target = { atLeast: number } | { under: number };

export function judge(label: string, value: number, unit: string, target: Target): void {
  const [met, wanted] =
    'under' in target
      ? [value < target.under, `under ${target.under}`]
      : [value >= target.atLeast, `at least ${target.atLeast}`];
  console.log(`  ${met ? 'met   ' : 'MISSED'} ${label}: ${figure(value)}${unit}, wanted ${wanted}${unit}`);
}
