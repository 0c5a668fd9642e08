import type { Metadata } from '@/features/accounts/metadata';
import { RESERVED_METADATA_NAMES } from '@/features/accounts/metadata-names';
import { fieldFailure } from '@/ui/api/failure';
import type { FormValues } from '@/ui/form-values';

type Say = (key: 'metadataName' | 'metadataNotObject') => string;

/** The `metadata` field of a person's or an organization's form. What is JSON but no object, the server refuses. */
export function readMetadata(values: FormValues, say: Say): Metadata {
  try {
    return JSON.parse(values.optional('metadata') ?? '{}', (name, value) => {
      // superjson would throw on these before the server could name them.
      if (RESERVED_METADATA_NAMES.includes(name)) throw fieldFailure('metadata', say('metadataName'));
      return value;
    });
  } catch (error) {
    throw error instanceof SyntaxError ? fieldFailure('metadata', say('metadataNotObject')) : error;
  }
}
