import { z } from 'zod';
import { EnterPage } from '@/components/forms/enter-page';
import { NotWritable } from '@/components/forms/not-writable';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Page } from '@/components/ui/page';
import type { Context } from '@/lib/catalog/context';
import { getAttribute } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { copyRow, type Copy } from '@/lib/curation/insert/copy-row';
import { writeRefusal } from '@/lib/curation/permissions';
import { scalarSchema } from '@/lib/curation/problems';
import { AppError, isAppError } from '@/lib/errors';
import { parseJsonExactly } from '@/lib/http/input';
import { pageTable, type TableParams } from '@/lib/http/page';
import type { RowKey } from '@/lib/values/types';

type Search = { values?: string; duplicate?: string };

function readValues(parameter: keyof Search, text: string): RowKey {
  try {
    return z.record(z.string(), scalarSchema).parse(parseJsonExactly(text));
  } catch {
    throw new AppError(
      'bad_request',
      `In the address, ${parameter} must be a JSON object of attributes and values.`,
    );
  }
}

async function startOf(context: Context, table: Table, { values, duplicate }: Search) {
  const copiedKey = duplicate ? readValues('duplicate', duplicate) : undefined;
  const start: Copy = copiedKey
    ? await copyRow(context, table, copiedKey)
    : { row: {}, parts: {}, uncopied: [] };
  for (const [name, value] of Object.entries(values ? readValues('values', values) : {}))
    start.row[getAttribute(table, name).name] = value === null ? null : String(value);
  return { start, copiedKey };
}

export default async function Enter({
  params,
  searchParams,
}: {
  params: TableParams;
  searchParams: Promise<Search>;
}) {
  const { context, table } = await pageTable(params);
  const refusal = writeRefusal(context, table, 'insert');
  if (refusal) return <NotWritable table={table} reason={refusal} />;

  const search = await searchParams;
  const found = await startOf(context, table, search).catch((error: unknown) => {
    if (isAppError(error)) return error;
    throw error;
  });
  if (isAppError(found)) {
    return (
      <Page className="max-w-3xl">
        <ErrorPanel title="The form cannot be filled in from this link" error={found.toJSON()} />
      </Page>
    );
  }
  const draftName = JSON.stringify([search.values, search.duplicate]);
  return <EnterPage key={draftName} table={table} draftName={draftName} {...found} />;
}
