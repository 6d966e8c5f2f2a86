import { parse, stringify } from 'lossless-json';
import { z } from 'zod';
import type { Catalog, Table } from '@/lib/catalog/types';
import { insertRows, type InsertRequest } from '@/lib/curation/insert/insert-rows';
import { partName, partsInOrder } from '@/lib/curation/insert/parts';
import { scalarSchema } from '@/lib/curation/problems';
import { flag, tableRoute } from '@/lib/http/route';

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
    keepJsonExact(context.catalog, table, body, bodyText);
    const { inserted, keys } = await insertRows(context, table, body, signal);
    return query.keys ? { inserted, keys } : { inserted };
  },
);

/** An object for a `json` attribute is stored as it was written: parsing turns 1.0 into 1, and long numbers into text. */
function keepJsonExact(catalog: Catalog, master: Table, body: InsertRequest, bodyText: string): void {
  let written: InsertRequest | undefined;
  const restore = (table: Table, rowsOf: (request: InsertRequest) => InsertRequest['rows'] | undefined) => {
    for (const { name } of table.attributes.filter(({ type }) => type.kind === 'json')) {
      rowsOf(body)?.forEach((row, at) => {
        if (typeof row[name] !== 'object' || row[name] === null) return;
        written ??= parse(bodyText, null, { onDuplicateKey: ({ newValue }) => newValue }) as InsertRequest;
        row[name] = stringify(rowsOf(written)?.[at]?.[name]);
      });
    }
  };
  restore(master, (request) => request.rows);
  for (const part of partsInOrder(catalog, master)) {
    for (const name of [partName(part), part.className, part.name])
      restore(part, ({ parts }) => parts?.[name]);
  }
}
