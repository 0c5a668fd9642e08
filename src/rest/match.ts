import type { Route } from './route';

export const BASE_PATH = '/api/v1';

export interface Match {
  route: Route;
  /** By input field. */
  fromPath: Record<string, string>;
}

/** The routes at a path under `BASE_PATH`, one for each method. A fixed word outranks a parameter. */
export function routesAt(routes: Route[], path: string): Match[] {
  const segments = path.replace(/\/$/, '').split('/');
  // Every path begins with the fixed name of its resource.
  const matches = routes
    .filter(({ pattern }) => pattern.length === segments.length && pattern[1] === segments[1])
    .flatMap((route) => {
      const fromPath = bind(route, segments);
      return fromPath ? [{ route, fromPath }] : [];
    });
  const countOf = ({ fromPath }: Match) => Object.keys(fromPath).length;
  const fewest = Math.min(...matches.map(countOf));
  return matches.filter((match) => countOf(match) === fewest);
}

function bind({ pattern, parameters }: Route, segments: string[]): Match['fromPath'] | undefined {
  const fromPath: Match['fromPath'] = {};
  for (const [index, part] of pattern.entries()) {
    const segment = segments[index] ?? '';
    const field = part.startsWith('{') && parameters[part.slice(1, -1)];
    // The outer server has refused a path with a broken escape.
    if (field && segment) fromPath[field] = decodeURIComponent(segment);
    else if (part !== segment) return undefined;
  }
  return fromPath;
}
