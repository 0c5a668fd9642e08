import ts from 'typescript';
import { DIRECT_ROUTES } from '@/server/direct-routes';
import { SSO_ROUTES } from '@/server/sso-routes';
import { type Compiler, filesNamed } from './compiler';
import type { Shape } from './shape';
import { shapeOfType } from './shape-of-type';

export interface Route {
  /** Like `POST /auth/refresh`. */
  name: string;
  input?: Shape;
  output?: Shape;
}

const METHOD = /^(GET|POST|PUT|PATCH|DELETE)$/;
/** The rewrites in next.config.mjs. */
const PUBLIC_PATHS: Record<string, string> = {
  '/auth/token': '/auth/login',
  '/auth/client-portal/exchange': '/auth/client-portal/handoff',
};

export const ROUTE_FILES: string[] = filesNamed(/(^|\/)route\.tsx?$/, 'src/app');

function pathOf(file: string): string {
  const path = file.replace(/^src\/app|\/\([^/]+\)|\/\w+\.tsx?$/g, '') || '/';
  return PUBLIC_PATHS[path] ?? path;
}

export function readPages(): string[] {
  return filesNamed(/(^|\/)page\.tsx$/, 'src/app')
    .map(pathOf)
    .sort();
}

export function readRoutes(compiler: Compiler): Route[] {
  const direct = Object.keys(DIRECT_ROUTES).map((path) => ({ name: `GET ${path}` }));
  const inApp = ROUTE_FILES.flatMap((file) =>
    [...compiler.exportsOf(file)]
      .filter(([name]) => METHOD.test(name))
      .map(([method, symbol]) => ({ name: `${method} ${pathOf(file)}`, ...jsonOf(compiler, symbol) })),
  );
  const order = ({ name }: Route) => name.split(' ').reverse().join(' ');
  return [...direct, ...SSO_ROUTES.map((name) => ({ name })), ...inApp].sort((a, b) =>
    order(a) < order(b) ? -1 : 1,
  );
}

/** Reads `route(handler)`: the schema that it gives to `input(…)`, and what the handler returns. */
function jsonOf({ checker, member }: Compiler, { valueDeclaration }: ts.Symbol): Omit<Route, 'name'> {
  const call = valueDeclaration && ts.isVariableDeclaration(valueDeclaration) && valueDeclaration.initializer;
  const handler =
    call &&
    ts.isCallExpression(call) &&
    (call.arguments.findLast(ts.isArrowFunction) ?? call.arguments.at(-1));
  if (!handler) return {};
  const schema = findSchema(checker, handler);
  const returned = checker.getTypeAtLocation(handler).getCallSignatures()[0]?.getReturnType();
  const reply = returned && checker.getAwaitedType(returned);
  const isJson = reply && !checker.typeToString(reply).includes('Response');
  const shape = (type: ts.Type) => shapeOfType(checker, type, { datesAsText: true });
  return {
    input: schema && shape(member(checker.getTypeAtLocation(schema), '_zod', 'input')),
    output: isJson ? shape(reply) : undefined,
  };
}

function findSchema(checker: ts.TypeChecker, node: ts.Node): ts.Node | undefined {
  const within = (parent: ts.Node) => ts.forEachChild(parent, (child) => findSchema(checker, child));
  if (!ts.isCallExpression(node)) return within(node);
  if (/(^|\.)input$/.test(node.expression.getText())) return node.arguments[0];
  // Routes that take the same body may read it in a function that they share.
  const callee = checker.getResolvedSignature(node)?.declaration;
  const isShared =
    callee && ts.isFunctionDeclaration(callee) && callee.getSourceFile().fileName.includes('/src/app/');
  return within(node) ?? (isShared ? within(callee) : undefined);
}
