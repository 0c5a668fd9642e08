import { AppError } from '../errors';

export const MAX_BODY_BYTES: number = 512 * 1024;
const MAX_JSON_DEPTH = 32;
export const MAX_JSON_VALUES = 20_000;

/** Reads a body up to the limit, also when no length was declared. */
export async function readBodyBytes(request: Request, maxBytes: number = MAX_BODY_BYTES): Promise<Buffer> {
  if (Number(request.headers.get('content-length')) > maxBytes) throw new AppError('PAYLOAD_TOO_LARGE');
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body ?? []) {
    size += chunk.length;
    if (size > maxBytes) throw new AppError('PAYLOAD_TOO_LARGE');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function readBodyText(request: Request): Promise<string> {
  return new TextDecoder().decode(await readBodyBytes(request));
}

/** Refuses JSON that is too deep or too wide, before a parser recurses into it or a schema faults each item. */
export function assertShallowJson(text: string): void {
  let depth = 0;
  let values = 1;
  let inString = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '"') inString = !inString;
    else if (inString) index += character === '\\' ? 1 : 0;
    else if (character === ',' && ++values > MAX_JSON_VALUES) throw new AppError('PAYLOAD_TOO_LARGE');
    else if (character === '}' || character === ']') depth--;
    else if ((character === '{' || character === '[') && ++depth > MAX_JSON_DEPTH) {
      throw new AppError('INVALID_INPUT', { message: 'errors.jsonTooDeep', values: { max: MAX_JSON_DEPTH } });
    }
  }
}

export async function readJson(request: Request): Promise<unknown> {
  const text = await readBodyText(request);
  assertShallowJson(text);
  return parseJson(text);
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new AppError('INVALID_INPUT', { message: 'errors.notJson' });
  }
}
