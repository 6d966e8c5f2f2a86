import { z } from 'zod';
import { importFile, type ImportControl } from '@/lib/curation/import/import-file';
import { importRefusal } from '@/lib/curation/import/refusal';
import { isImportable, mostBytes, type ImportOptions, type ImportReport } from '@/lib/curation/import/types';
import { assertMayWrite } from '@/lib/curation/permissions';
import { AppError } from '@/lib/errors';
import { reportFailure } from '@/lib/http/failure';
import { parseJsonExactly, readBody, validate } from '@/lib/http/input';
import { tableRoute } from '@/lib/http/route';
import { editsSchema, importQuery } from './options';

export const POST = tableRoute(
  {
    summary: 'Import a CSV, TSV or xlsx file, all or none',
    description:
      'The body is the file, or a form with the parts `file` and `edits` (JSON with `columns`, `values`, `corrections` by row ' +
      'and column, and `skipRows`). A dry run answers as the import would. A refusal lists problems by row and ' +
      'attribute in `error.details.problems`.',
    query: importQuery,
    accepts: [
      'text/csv',
      'text/tab-separated-values',
      'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
      'multipart/form-data',
    ],
    response: z.object({
      inserted: z.int(),
      updated: z.int().optional().describe('With `duplicates=update`, as are `differences` and `digest`.'),
      skipped: z.int().optional().describe('Unless duplicates are refused.'),
      differences: z.array(z.record(z.string(), z.unknown())).optional(),
      digest: z.string().optional(),
      notes: z.array(z.string()).optional().describe('How the file was read, where that was not plain.'),
    }),
  },
  async ({ context, table, request, query, signal }) => {
    assertMayWrite(context, table, 'insert');
    const { columns, values } = validate(editsSchema, {
      columns: query.columns && parseJsonExactly(query.columns),
      values: query.values && parseJsonExactly(query.values),
    });
    const { bytes, edits } = await readUpload(request);
    const options: ImportOptions = { ...query, columns, values, ...edits };
    const run = (control: ImportControl) => importFile(context, table, bytes, options, control);
    if (query.progress) return progressLines(run, signal);

    const report = await run({ signal });
    if (!isImportable(report)) throw importRefusal(report);
    const { inserted, updated, skipped, differences, digest, notes } = report;
    return {
      inserted,
      ...(query.duplicates !== 'refuse' && { skipped }),
      ...(query.duplicates === 'update' && { updated, differences, digest }),
      ...(notes.length > 0 && { notes }),
    };
  },
);

async function readUpload(request: Request) {
  const type = request.headers.get('content-type') ?? '';
  if (!/^multipart\/form-data/i.test(type)) return { bytes: await readBody(request, mostBytes) };
  const body = await readBody(request, mostBytes + 2 ** 21);
  const form = await new Response(body as BodyInit, { headers: { 'content-type': type } })
    .formData()
    .catch(() => undefined);
  const [file, edits] = [form?.get('file'), form?.get('edits')];
  if (!(file instanceof Blob))
    throw new AppError('bad_request', 'The form needs a file in a part named file.');
  return {
    bytes: Buffer.from(await file.arrayBuffer()),
    edits: edits
      ? validate(editsSchema, parseJsonExactly(typeof edits === 'string' ? edits : await edits.text()))
      : undefined,
  };
}

function progressLines(
  run: (control: ImportControl) => Promise<ImportReport>,
  signal: AbortSignal,
): Response {
  const left = new AbortController();
  const stream = new ReadableStream<Uint8Array>({
    async start(controller) {
      const send = (line: object) =>
        void (left.signal.aborted || controller.enqueue(Buffer.from(`${JSON.stringify(line)}\n`)));
      await run({
        signal: AbortSignal.any([signal, left.signal]),
        onProgress: (progress) => send({ progress }),
      }).then(
        (report) => send({ report }),
        (error: unknown) => send({ error: reportFailure(error, 'import') }),
      );
      if (!left.signal.aborted) controller.close();
    },
    cancel: () => left.abort(),
  });
  // A proxy that buffered the answer would hold the progress back.
  return new Response(stream, {
    headers: { 'content-type': 'application/x-ndjson', 'x-accel-buffering': 'no' },
  });
}
