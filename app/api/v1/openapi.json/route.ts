import { z } from 'zod';
import { cookieName } from '@/lib/http/credentials';
import { openApiDocument } from '@/lib/http/openapi';
import { publicRoute } from '@/lib/http/route';
import { loadOperations } from '../operations';

export const dynamic = 'force-dynamic';

export const GET = publicRoute(
  { summary: 'Describe this API in OpenAPI 3.1', response: z.looseObject({ openapi: z.string() }) },
  async () => openApiDocument(await loadOperations(), cookieName()),
);
