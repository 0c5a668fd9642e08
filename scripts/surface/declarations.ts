// Writes the client's declarations into the folder that the argument names.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { PACKAGE_ROOT } from '@/platform/package-root';
import { filesNamed, loadCompiler } from './compiler';
import { API_TYPES, type ProcedureType, procedureTypes, routerType } from './router-type';
import { printShape } from './shape';
import { KEPT_BY_NAME, shapeOfType } from './shape-of-type';

const SOURCE = 'src/client';
const [folder = ''] = process.argv.slice(2);
const paths = filesNamed(/(?<!\.test)\.tsx?$/, SOURCE);
const compiler = loadCompiler(paths, { noEmit: false, declaration: true, emitDeclarationOnly: true });
const print = (type: ts.Type) => printShape(shapeOfType(compiler.checker, type));

function printRecord(procedures: ProcedureType[], depth = 0): string {
  const nameOf = ({ path }: ProcedureType) => path.split('.')[depth];
  const indent = '  '.repeat(depth + 1);
  const members = [...new Set(procedures.map(nameOf))].map((name) => {
    const group = procedures.filter((procedure) => nameOf(procedure) === name);
    const leaf = group.find(({ path }) => path.split('.').length === depth + 1);
    if (!leaf) return `${indent}${name}: ${printRecord(group, depth + 1)};\n`;
    const types = `input: ${printShape(leaf.input, indent)}; output: ${printShape(leaf.output, indent)}`;
    return `${indent}${name}: TRPC${leaf.kind === 'query' ? 'Query' : 'Mutation'}Procedure<{ meta: object; ${types} }>;\n`;
  });
  return `{\n${members.join('')}${indent.slice(2)}}`;
}

function apiInFull(): string {
  const errorShape = print(compiler.member(routerType(compiler), '_def', '_config', '$types', 'errorShape'));
  const root = `{ ctx: object; meta: object; transformer: true; errorShape: ${errorShape} }`;
  const router = `TRPCBuiltRouter<${root}, ${printRecord(procedureTypes(compiler))}>`;
  const types = [...compiler.exportsOf(API_TYPES)].map(
    ([name, symbol]) =>
      `export type ${name} = ${name === 'AppRouter' ? router : print(compiler.typeOf(symbol))};\n`,
  );
  const imports = [
    `import type { ${KEPT_BY_NAME.join(', ')} } from '@simplewebauthn/browser';`,
    "import type { TRPCBuiltRouter, TRPCMutationProcedure, TRPCQueryProcedure } from '@trpc/server';\n",
  ];
  return [...imports, ...types].join('\n');
}

function emitted(path: string): string {
  let text = '';
  const source = compiler.program.getSourceFile(join(PACKAGE_ROOT, path));
  const { diagnostics } = compiler.program.emit(source, (_name, content) => {
    text = content;
  });
  if (diagnostics[0])
    throw new Error(`${path}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n')}`);
  // Node's own module resolution wants the extension.
  return text.replace(/(from '\.[^']+)'/g, "$1.js'");
}

for (const path of paths) {
  const target = join(folder, path.slice(SOURCE.length).replace(/\.tsx?$/, '.d.ts'));
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, path === API_TYPES ? apiInFull() : emitted(path));
}
