import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { PACKAGE_ROOT } from '@/platform/package-root';

/** The project as the type checker sees it. Paths are from the checkout's root. */
export interface Compiler {
  program: ts.Program;
  checker: ts.TypeChecker;
  exportsOf(path: string): Map<string, ts.Symbol>;
  /** What a type's name stands for, or a value's type. */
  typeOf(symbol: ts.Symbol): ts.Type;
  /** Follows property names. */
  member(type: ts.Type, ...names: string[]): ts.Type;
}

export function filesNamed(name: RegExp, folder: string): string[] {
  return readdirSync(join(PACKAGE_ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((path) => name.test(path))
    .map((path) => join(folder, path))
    .sort();
}

export function loadCompiler(paths: string[], overrides: ts.CompilerOptions = {}): Compiler {
  const { config } = ts.readConfigFile(join(PACKAGE_ROOT, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, PACKAGE_ROOT);
  const roots = paths.map((path) => join(PACKAGE_ROOT, path));
  const program = ts.createProgram(roots, { ...options, incremental: false, types: ['node'], ...overrides });
  const checker = program.getTypeChecker();
  const original = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  return {
    program,
    checker,
    exportsOf(path) {
      const source = program.getSourceFile(join(PACKAGE_ROOT, path));
      const module = source && checker.getSymbolAtLocation(source);
      if (!module) throw new Error(`${path} is not a module of this program`);
      return new Map(checker.getExportsOfModule(module).map((symbol) => [symbol.name, original(symbol)]));
    },
    typeOf: (symbol) =>
      symbol.flags & ts.SymbolFlags.Type
        ? checker.getDeclaredTypeOfSymbol(symbol)
        : checker.getTypeOfSymbol(symbol),
    member: (type, ...names) =>
      names.reduce((parent, name) => {
        const property = checker.getPropertyOfType(parent, name);
        if (!property) throw new Error(`${checker.typeToString(parent)} has no ${name}`);
        return checker.getTypeOfSymbol(property);
      }, type),
  };
}
