import { contextOf } from '@/lib/auth/open';
import { catalogListing, listCatalog } from '@/lib/catalog/listing';
import { route } from '@/lib/http/route';

const maxAgeMs = 500;

export const GET = route(
  { summary: 'List the tables and foreign keys that the account can see', response: catalogListing },
  async ({ context }) => listCatalog((await contextOf(context.db, maxAgeMs)).catalog),
);
