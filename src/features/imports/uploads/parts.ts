import { promisify } from 'node:util';
import { deflateRaw, inflateRaw } from 'node:zlib';
import { AppError } from '@/platform/errors';
import type { Services } from '@/platform/services';
import { PART_BYTES } from '../limits';
import type { Source } from '../reading/source';
import { type Upload, type UploadKey, withUpload } from './store';

const [deflate, inflate] = [promisify(deflateRaw), promisify(inflateRaw)];

export const partCount = ({ size }: Upload): number => Math.ceil(size / PART_BYTES);

/** Sending a part again replaces it, so a request that was lost can be repeated. */
export async function storePart(
  services: Services,
  key: UploadKey,
  position: number,
  bytes: Buffer,
): Promise<void> {
  const contentEncrypted = services.cipher.encrypt((await deflate(bytes)).toString('base64'));
  await withUpload(services, key, ['uploading'], async ({ db }, { id: importId, tenantId, size }) => {
    const expected = Math.min(PART_BYTES, size - position * PART_BYTES);
    if (expected <= 0 || bytes.length !== expected) {
      throw new AppError('INVALID_INPUT', {
        message: 'imports.errors.partSize',
        values: { expected: Math.max(expected, 0) },
      });
    }
    await db.importPart.upsert({
      where: { importId_position: { importId, position } },
      create: { importId, tenantId, position, contentEncrypted },
      update: { contentEncrypted },
      select: { position: true },
    });
  });
}

export function storedFile({ db, cipher }: Services, upload: Upload): Source {
  const { id: importId, tenantId } = upload;
  return async function* () {
    for (let position = 0; position < partCount(upload); position++) {
      const part = await db.importPart.findFirst({ where: { importId, tenantId, position } });
      if (!part) throw new AppError('CONFLICT', { reason: 'import_cancelled' });
      yield await inflate(Buffer.from(cipher.decrypt(part.contentEncrypted), 'base64'));
    }
  };
}
