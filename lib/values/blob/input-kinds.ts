import type { BlobType, Generation } from '@/lib/catalog/types';

export interface BlobInputKinds {
  json: boolean;
  /** Whether JSON can also be saved in the form that MATLAB reads. */
  matlab: boolean;
  file: 'any' | 'npy' | null;
}

/** What a form may offer for a blob attribute, in a schema of that generation. */
export function blobInputKinds({ content }: BlobType, generation: Generation | null): BlobInputKinds {
  // An unmarked blob is raw bytes to DataJoint 2.x, and serialized to everything older.
  if (content === 'serialized' || (content === 'undecided' && generation !== 'modern')) {
    return { json: true, matlab: true, file: 'npy' };
  }
  if (content === 'npy') return { json: true, matlab: false, file: 'npy' };
  return { json: false, matlab: false, file: content === 'custom' ? null : 'any' };
}
