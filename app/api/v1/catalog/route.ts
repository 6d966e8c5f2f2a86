import { contextOf } from '@/lib/auth/open';
import { catalogListing, listCatalog } from '@/lib/catalog/listing';
import { compressedJson } from '@/lib/http/compress';
import { route } from '@/lib/http/route';

const maxAgeMs = 500;

export const GET = route(
  { summary: 'List the tables and foreign keys that the account can see', response: catalogListing },
  async ({ context, request }) =>
    compressedJson(request, listCatalog((await contextOf(context.db, maxAgeMs)).catalog)),
);
