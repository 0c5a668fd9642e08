import { readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { HANDOFF_PATH } from '@/journeys/handoff/paths';
import { isRead } from '@/platform/http/navigation';
import type { Listener } from './listener';
import { send, takesGzip } from './replies';

const TYPES: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.js': 'application/javascript; charset=utf-8',
};

interface StaticFile {
  file: string;
  type: string;
  content?: Promise<{ plain: Buffer; gzipped: Buffer }>;
}

function staticFilesIn(folder: string): Map<string, StaticFile> {
  return new Map(
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).flatMap((name) => {
      const type = TYPES[extname(name)];
      return type ? [[`/_next/static/${name.replaceAll(sep, '/')}`, { file: join(folder, name), type }]] : [];
    }),
  );
}

async function contentOf({ file }: StaticFile) {
  const plain = await readFile(file);
  return { plain, gzipped: await promisify(gzip)(plain, { level: 9 }) };
}

/**
 * Serves the scripts and style sheets of the build in `folder` from memory. Next would compress each of them afresh
 * for every visitor, and on a domain that a browser has not yet seen, that costs more than the page.
 */
export function withStaticFiles(folder: string, app: Listener): Listener {
  const files = staticFilesIn(folder);
  const preloads = [...files.keys()]
    .filter((path) => path.endsWith('.css'))
    .map((path) => `<${path}>; rel=preload; as=style`);

  return async (request, response) => {
    const [path = ''] = (request.url ?? '').split('?', 1);
    // The page after the handoff cannot be drawn without them, and this one has time to spare.
    if (path === HANDOFF_PATH) response.setHeader('link', preloads);
    const found = files.get(path);
    if (!found) return app(request, response);
    // Next would answer 500.
    if (!isRead(request.method)) return send(response, { status: 405, headers: { allow: 'GET, HEAD' } });

    found.content ??= contentOf(found).catch((error) => {
      found.content = undefined;
      throw error;
    });
    const { plain, gzipped } = await found.content;
    const body = takesGzip(request) ? gzipped : plain;
    response.writeHead(200, {
      'content-type': found.type,
      'content-length': body.length,
      // A file's name changes with its content.
      'cache-control': 'public, max-age=31536000, immutable',
      vary: 'accept-encoding',
      ...(body === gzipped && { 'content-encoding': 'gzip' }),
    });
    response.end(body);
  };
}
