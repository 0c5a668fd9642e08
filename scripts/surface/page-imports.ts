import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '@/platform/package-root';
import type { Entry } from './compare';
import { type Compiler, filesNamed } from './compiler';

/** What docs/developers/pages.md and examples/pages tell people to import into pages of their own. */
const SHOWN: Record<string, string[]> = {
  '@/app/_lib/auth': ['auth'],
  '@/app/_lib/page-portal-shell': ['PortalShell'],
  '@/app/_lib/page-providers': ['PageProviders'],
  '@/app/_lib/request': ['currentSession', 'requireAdminSession', 'requirePortalSession', 'requireSession'],
  '@/app/_lib/route': ['RouteHandler', 'route'],
  '@/platform/errors': ['AppError'],
  '@/trpc/procedures': ['ok', 'sessionProcedure'],
  '@/ui/api/trpc': ['trpc'],
};

const specifierOf = (path: string) => path.replace(/^src/, '@').replace(/\.tsx?$/, '');

/** The components, each with all that it exports. Those in subfolders are parts of Portico's own pages. */
const COMPONENTS = filesNamed(/^[^/]+(?<!\.test)\.tsx?$/, 'src/ui');

export const PAGE_IMPORT_FILES: string[] = [
  ...COMPONENTS,
  ...Object.keys(SHOWN)
    .flatMap((specifier) => ['.ts', '.tsx'].map((ending) => specifier.replace('@', 'src') + ending))
    .filter((path) => existsSync(join(PACKAGE_ROOT, path))),
];

export function readPageImports({ exportsOf }: Compiler): Entry[] {
  return PAGE_IMPORT_FILES.flatMap((path) => {
    const specifier = specifierOf(path);
    return [...exportsOf(path).keys()]
      .filter((name) => SHOWN[specifier]?.includes(name) ?? true)
      .map((name) => ({ name: `import ${specifier} ${name}` }));
  });
}
