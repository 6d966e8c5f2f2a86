import { z } from 'zod';
import { insertRows } from '@/lib/curation/insert/insert-rows';
import { namesOfPart, partsInOrder } from '@/lib/curation/insert/parts';
import { scalarSchema } from '@/lib/curation/problems';
import { flag, tableRoute } from '@/lib/http/route';
import { restoreJsonText } from './json-text';

const rows = z.array(z.record(z.string(), z.unknown())).max(200_000, 'over 200,000 rows go through import');

export const POST = tableRoute(
  {
    summary: 'Insert rows, all or none',
    description:
      'An attribute that is left out takes its default. A blob is `{"json": text}` and an attachment ' +
      '`{"file": {"name", "base64"}}`. `parts` holds rows for the parts of a single master, by the name of the ' +
      'part. A refusal lists every problem by row and attribute in `error.details.problems`.',
    query: z.object({ keys: flag().describe('Also give the keys of the new rows.') }),
    body: z.strictObject({ rows, parts: z.record(z.string(), rows).optional() }),
    maxBodyBytes: 64 * 2 ** 20,
    response: z.object({ inserted: z.int(), keys: z.array(z.record(z.string(), scalarSchema)).optional() }),
  },
  async ({ context, table, query, body, bodyText, signal }) => {
    restoreJsonText(table, body, bodyText, ({ rows }) => rows);
    for (const part of partsInOrder(context.catalog, table))
      restoreJsonText(part, body, bodyText, ({ parts }) =>
        namesOfPart(part).flatMap((name) => parts?.[name] ?? []),
      );
    const { inserted, keys } = await insertRows(context, table, body, signal);
    return query.keys ? { inserted, keys } : { inserted };
  },
);
