import { apiResponse, errorFrom } from '@/components/api/client';
import type { Table } from '@/lib/catalog/types';
import type { ImportOptions, ImportProgress, ImportReport } from '@/lib/curation/import/types';
import { AppError, type ErrorBody } from '@/lib/errors';
import { tableLink } from '@/lib/links';

interface Line {
  progress?: ImportProgress;
  report?: ImportReport;
  error?: ErrorBody;
}

/** The server keeps nothing between a preview and the import, so each call sends the file. */
export async function sendFile(
  table: Table,
  file: File,
  { columns, values, corrections, skipRows, ...query }: ImportOptions,
  onProgress: (progress: ImportProgress) => void,
  signal?: AbortSignal,
): Promise<ImportReport> {
  const body = new FormData();
  body.set('edits', JSON.stringify({ columns, values, corrections, skipRows }));
  body.set('file', file);
  const response = await apiResponse(tableLink(table, 'import'), {
    query: { ...query, progress: true },
    body,
    signal,
  });
  const reader = response.body!.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  for (;;) {
    const { value } = await reader.read().catch(() => ({ value: undefined }));
    if (value === undefined) break;
    const lines = value.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    for (const { progress, report, error } of lines.map((line) => JSON.parse(line) as Line)) {
      if (error) throw errorFrom(error);
      if (report) return report;
      if (progress) onProgress(progress);
    }
  }
  const outcome = query.dryRun
    ? ''
    : ' Either all rows were saved or none: check the file again to see which.';
  throw new AppError('internal', `The connection to Pipedeck was lost.${outcome}`);
}
