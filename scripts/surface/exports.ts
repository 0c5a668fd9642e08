import ts from 'typescript';
import type { Entry } from './compare';
import type { Compiler } from './compiler';
import { shapeOfType } from './shape-of-type';

export const ENTRY_POINTS: Record<string, string> = {
  'portico/client': 'src/client/index.ts',
  'portico/react': 'src/client/react.tsx',
};

/** Types that callers fill in, and types that they read. */
const WRITTEN = /Options$/;
const READ = / (WebhookEvent|Session)$/;

/** Each exported name, and under it the members that the client itself declares. */
export function readExports({ checker, exportsOf, typeOf }: Compiler): Entry[] {
  const isOurs = ({ declarations }: ts.Symbol) =>
    declarations?.[0]?.getSourceFile().fileName.includes('/src/client/');

  function entries(name: string, type: ts.Type): Entry[] {
    if (WRITTEN.test(name)) return [{ name, input: shapeOfType(checker, type) }];
    if (READ.test(name)) return [{ name, output: shapeOfType(checker, type) }];
    const members = type.flags & ts.TypeFlags.Union ? [] : checker.getPropertiesOfType(type).filter(isOurs);
    return [
      { name },
      ...members.flatMap((member) => entries(`${name}.${member.name}`, checker.getTypeOfSymbol(member))),
    ];
  }

  return Object.entries(ENTRY_POINTS).flatMap(([module, path]) =>
    [...exportsOf(path)].flatMap(([name, symbol]) => entries(`export ${module} ${name}`, typeOf(symbol))),
  );
}
