'use client';

import { FileSpreadsheet } from 'lucide-react';
import { Button } from '@/components/ui/button';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Notice } from '@/components/ui/notice';
import { Skeleton } from '@/components/ui/skeleton';
import type { Table } from '@/lib/catalog/types';
import type { ImportReport } from '@/lib/curation/import/types';
import { formatBytes, plural } from '@/lib/format';
import { Differences } from './differences';
import { Findings } from './findings';
import { ImportBar } from './import-bar';
import { Preview } from './preview';
import { ReadingOptions } from './reading-options';
import { SharedValues } from './shared-values';
import { useImport } from './use-import';

interface FileReviewProps {
  table: Table;
  file: File;
  /** With the report, once the file is imported. */
  onLeave: (report?: ImportReport) => void;
}

export function FileReview({ table, file, onLeave }: FileReviewProps) {
  const state = useImport(table, file, onLeave);
  const { options, change, check, save } = state;
  const report = check.data;
  const startAgain = (
    <Button size="sm" onClick={state.startAgain}>
      Undo all choices
    </Button>
  );

  return (
    <>
      <div inert={save.isPending} className="flex flex-col gap-3">
        <div className="flex flex-wrap items-center gap-2">
          <FileSpreadsheet aria-hidden className="size-4 text-muted" />
          <h2 className="font-semibold wrap-anywhere">{file.name}</h2>
          <span className="mr-auto text-muted">
            {formatBytes(file.size)}
            {report && `, ${plural(report.rows, 'row')}`}
            {report?.source.sheet && ` in the sheet ${report.source.sheet}`}
          </span>
          <ReadingOptions {...{ report, options, change }} />
          <Button size="sm" onClick={() => onLeave()}>
            Choose another file
          </Button>
        </div>
        {state.wasRestored && (
          <Notice tone="accent" action={startAgain}>
            Your earlier choices and corrections for this file are applied.
          </Notice>
        )}
        {check.error && (
          <ErrorPanel
            title="The file cannot be checked"
            error={check.error}
            onRetry={check.refetch}
            action={Object.keys(options).length > 0 && startAgain}
          />
        )}
        {save.error && <ErrorPanel error={save.error} />}
        {report && (
          <>
            <Findings {...{ table, report, options, change }} />
            <SharedValues key={JSON.stringify(options.values)} {...{ table, report, options, change }} />
            <Differences table={table} report={report} />
            <Preview {...{ table, report, options, change }} />
          </>
        )}
        {check.isPending && <Skeleton className="h-64" />}
      </div>
      <ImportBar table={table} state={state} />
    </>
  );
}
