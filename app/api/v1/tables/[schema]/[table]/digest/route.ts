import { z } from 'zod';
import { getAttribute } from '@/lib/catalog/lookup';
import { blobDigest } from '@/lib/curation/update/expectation';
import { AppError } from '@/lib/errors';
import { keyParameter } from '@/lib/http/input';
import { tableRoute } from '@/lib/http/route';

export const GET = tableRoute(
  {
    summary: "Give a blob's digest, with which an update can expect it unchanged",
    query: z.object({ key: keyParameter(), attribute: z.string() }),
    response: z.object({ sha256: z.string().nullable() }),
  },
  async ({ context, table, query }) => {
    const attribute = getAttribute(table, query.attribute);
    if (attribute.type.kind !== 'blob') throw new AppError('bad_request', `${attribute.name} is not a blob.`);
    return { sha256: await blobDigest(context.db, table, query.key, attribute) };
  },
);
