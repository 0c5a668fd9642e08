import { type Origin, recordEvent } from '@/features/audit/record';
import { fromNow } from '@/platform/clock';
import { inTransaction, lockUntilCommit } from '@/platform/db/transaction';
import { AppError, invalidField } from '@/platform/errors';
import { enqueue, type Job } from '@/platform/queue/jobs';
import type { Services } from '@/platform/services';
import { NO_COUNTS } from '../counts';
import type { Encoding } from '../encodings';
import { type FirebaseConfig, parseFirebaseConfig } from '../firebase-config';
import { MAX_UPLOAD_BYTES, MAX_UPLOAD_MEGABYTES, PART_BYTES } from '../limits';
import { partCount } from './parts';
import { closeUpload, FILE_LIFETIME, OPEN, revise, type Upload, type UploadKey, withUpload } from './store';

export interface ImportWork extends UploadKey {
  origin: Origin;
  /** Someone who may make admins saw that it would. */
  withAdmins?: boolean;
}

export interface StoredOptions {
  encoding?: Encoding;
  firebase?: FirebaseConfig;
}

export const importJob: Job<ImportWork> = { name: 'import-users', maxAttempts: 8 };

/** Behind what a sign-up still owes, which shares the lane. */
export function enqueueImport(services: Services, work: ImportWork): Promise<void> {
  return enqueue(services, importJob, work, { priority: 10 });
}

/** Takes the place of a file that was never imported, but not of one that is being read. */
export async function createUpload(
  services: Services,
  tenantId: string,
  { fileName, size }: { fileName: string; size: number },
): Promise<{ importId: string; partBytes: number }> {
  if (size === 0) throw invalidField('file', 'imports.file.empty');
  if (size > MAX_UPLOAD_BYTES)
    throw invalidField('file', 'imports.errors.tooLarge', { max: MAX_UPLOAD_MEGABYTES });
  return inTransaction(services, async (tx) => {
    const { db, clock } = tx;
    await lockUntilCommit(tx, `imports:${tenantId}`);
    await db.import.deleteMany({ where: { tenantId, status: { in: ['uploading', 'unreadable', 'ready'] } } });
    if (await db.import.count({ where: { tenantId, status: { in: OPEN } } })) {
      throw new AppError('CONFLICT', { message: 'imports.errors.busy' });
    }
    const times = { createdAt: clock.now(), expiresAt: fromNow(clock, FILE_LIFETIME) };
    const { id } = await db.import.create({
      data: { tenantId, fileName, size, status: 'uploading', counts: NO_COUNTS, ...times },
    });
    return { importId: id, partBytes: PART_BYTES };
  });
}

async function beginReading(
  tx: Services,
  work: ImportWork,
  upload: Upload,
  changes: Partial<Upload>,
): Promise<void> {
  await revise(tx, upload, {
    ...changes,
    counts: NO_COUNTS,
    bytesRead: 0,
    stopped: null,
    sampleEncrypted: null,
  });
  await tx.db.importProblem.deleteMany({ where: { importId: upload.id, tenantId: upload.tenantId } });
  await enqueueImport(tx, work);
}

/** Queues the dry run. Firebase's parameters, once given, hold for later previews too. */
export function previewUpload(
  services: Services,
  work: ImportWork,
  { encoding, firebaseConfig }: { encoding?: Encoding; firebaseConfig?: string },
): Promise<void> {
  return withUpload(services, work, ['uploading', 'unreadable', 'ready'], async (tx, upload) => {
    const parts = await tx.db.importPart.count({ where: { importId: upload.id, tenantId: upload.tenantId } });
    if (parts < partCount(upload)) throw new AppError('CONFLICT', { message: 'imports.errors.incomplete' });
    const firebase = firebaseConfig ? parseFirebaseConfig(firebaseConfig) : optionsOf(tx, upload).firebase;
    const optionsEncrypted = tx.cipher.encrypt(JSON.stringify({ encoding, firebase }));
    await beginReading(tx, work, upload, { status: 'previewing', optionsEncrypted, facts: null });
  });
}

/** `approveAdmins` is asked if the preview found any, and refuses by throwing. */
export function startUpload(services: Services, work: ImportWork, approveAdmins: () => void): Promise<void> {
  const { origin, tenantId, importId } = work;
  return withUpload(services, work, ['ready'], async (tx, upload) => {
    const withAdmins = upload.counts.admins > 0;
    if (withAdmins) approveAdmins();
    await beginReading(tx, { ...work, withAdmins }, upload, {
      status: 'importing',
      expiresAt: fromNow(tx.clock, FILE_LIFETIME),
    });
    await recordEvent(
      tx,
      origin,
      'USERS_IMPORT_STARTED',
      { tenantId },
      { importId, format: upload.facts?.format },
    );
  });
}

/** Stops an import after the batch under way, or discards a file that was never imported. */
export function cancelUpload(services: Services, work: ImportWork): Promise<void> {
  return withUpload(services, work, OPEN, async (tx, upload) => {
    if (upload.status === 'importing') await closeUpload(tx, work.origin, upload, 'cancelled');
    else await tx.db.import.delete({ where: { id: upload.id, tenantId: upload.tenantId } });
  });
}

export function optionsOf({ cipher }: Services, { optionsEncrypted }: Upload): StoredOptions {
  return optionsEncrypted ? JSON.parse(cipher.decrypt(optionsEncrypted)) : {};
}
