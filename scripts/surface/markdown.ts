import { printShape, type Shape } from './shape';

const GENERATED = '<!-- Written by `npm run reference`. Change the code, and run it again. -->';

export function page(title: string, ...blocks: (string | false | undefined)[]): string {
  return `${[GENERATED, `# ${title}`, ...blocks.filter(Boolean)].join('\n\n')}\n`;
}

export function table(headers: string[], rows: string[][]): string {
  const line = (cells: string[]) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [headers, headers.map(() => '---'), ...rows].map(line).join('\n');
}

export function code(text: string): string {
  return text && `\`${text}\``;
}

/** A block of named types, leaving out those that are absent. */
export function types(shapes: Record<string, Shape | undefined>): string | undefined {
  const lines = Object.entries(shapes).flatMap(([name, shape]) =>
    shape && shape.type !== 'void' ? [`${name}: ${printShape(shape)}`] : [],
  );
  return lines.length ? `\`\`\`ts\n${lines.join('\n')}\n\`\`\`` : undefined;
}
