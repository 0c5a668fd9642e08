import type ts from 'typescript';
import type { Compiler } from './compiler';
import type { Shape } from './shape';
import { shapeOfType } from './shape-of-type';

export const API_TYPES = 'src/client/api.ts';

export interface ProcedureType {
  path: string;
  kind: 'query' | 'mutation';
  input: Shape;
  output: Shape;
}

export function routerType(compiler: Compiler): ts.Type {
  const router = compiler.exportsOf(API_TYPES).get('AppRouter');
  if (!router) throw new Error(`${API_TYPES} does not export AppRouter`);
  return compiler.typeOf(router);
}

/** Every procedure as a caller's compiler sees it, sorted by path. */
export function procedureTypes(compiler: Compiler): ProcedureType[] {
  const { checker, member } = compiler;

  function walk(type: ts.Type, path: string[]): ProcedureType[] {
    if (!checker.getPropertyOfType(type, '_def')) {
      const names = checker.getPropertiesOfType(type).map(({ name }) => name);
      return names.sort().flatMap((name) => walk(member(type, name), [...path, name]));
    }
    const shape = (...names: string[]) => shapeOfType(checker, member(type, '_def', ...names));
    const kind = shape('type').const as ProcedureType['kind'];
    return [
      { path: path.join('.'), kind, input: shape('$types', 'input'), output: shape('$types', 'output') },
    ];
  }

  return walk(member(routerType(compiler), '_def', 'record'), []);
}
