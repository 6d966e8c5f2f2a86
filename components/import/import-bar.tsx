'use client';

import { useWriteAccess } from '@/components/edit/use-write-access';
import { Button } from '@/components/ui/button';
import { Select } from '@/components/ui/input';
import { ProgressBar } from '@/components/ui/progress-bar';
import type { Table } from '@/lib/catalog/types';
import {
  duplicateRules,
  isImportable,
  type DuplicateRule,
  type ImportProgress,
  type ImportReport,
} from '@/lib/curation/import/types';
import { formatCount, plural } from '@/lib/format';
import type { useImport } from './use-import';

const ruleLabels: Record<DuplicateRule, string> = {
  refuse: 'Refuse the file',
  'skip-identical': 'Skip them if they match',
  skip: 'Skip them',
  update: 'Update them',
};

function progressText(progress: ImportProgress | undefined): string {
  if (!progress) return 'Sending the file…';
  if (progress.total === null) return `Reading: ${plural(progress.done, 'row')}`;
  return `${progress.stage === 'saving' ? 'Saving' : 'Checking'}: ${formatCount(progress.done)} of ${plural(progress.total, 'row')}`;
}

function outlook(report: ImportReport): string {
  if (!isImportable(report)) return 'Settle what is marked above. Nothing is saved until every row is right.';
  if (report.rows === 0) return 'The file has no rows.';
  const counts = { new: report.inserted, 'to update': report.updated, skipped: report.skipped };
  const parts = Object.entries(counts).flatMap(([what, count]) =>
    count > 0 ? `${formatCount(count)} ${what}` : [],
  );
  return `No problems: ${parts.join(', ')}.`;
}

export function ImportBar({ table, state }: { table: Table; state: ReturnType<typeof useImport> }) {
  const { options, change, check, save, progress, stop } = state;
  const mayUpdate = useWriteAccess(table).update;
  const isWorking = check.isFetching || save.isPending;
  const report = check.isSuccess && !check.isFetching ? check.data : undefined;
  const count = report && isImportable(report) ? report.inserted + report.updated : 0;

  return (
    <div className="sticky bottom-3 z-10 flex flex-wrap items-center gap-x-4 gap-y-2 rounded-lg border bg-surface px-3 py-2 shadow-float">
      <label className="flex items-center gap-2 whitespace-nowrap">
        Rows stored already
        <Select
          className="w-auto"
          disabled={save.isPending}
          value={options.duplicates ?? 'refuse'}
          onChange={({ target }) => change({ duplicates: target.value as DuplicateRule })}
        >
          {duplicateRules
            .filter((rule) => rule !== 'update' || mayUpdate)
            .map((rule) => (
              <option key={rule} value={rule}>
                {ruleLabels[rule]}
              </option>
            ))}
        </Select>
      </label>
      <div className="flex min-w-48 flex-1 flex-col gap-1">
        <p role="status" className="text-muted tabular-nums">
          {isWorking ? progressText(progress) : report && outlook(report)}
        </p>
        {isWorking && (
          <ProgressBar
            label="Progress of the import"
            value={progress?.total ? progress.done : null}
            max={progress?.total ?? 1}
          />
        )}
      </div>
      {save.isPending && <Button onClick={stop}>Stop</Button>}
      <Button
        variant="primary"
        busy={save.isPending}
        disabled={count === 0}
        onClick={() => report && save.mutate(report.digest)}
      >
        Import{count > 0 && ` ${plural(count, 'row')}`}
      </Button>
    </div>
  );
}
