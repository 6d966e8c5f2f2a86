'use client';

import { keepPreviousData, useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { useId, useRef, useState } from 'react';
import { useKeptDraft } from '@/components/forms/use-kept-draft';
import type { Table } from '@/lib/catalog/types';
import {
  isImportable,
  type ImportOptions,
  type ImportProgress,
  type ImportReport,
} from '@/lib/curation/import/types';
import { AppError } from '@/lib/errors';
import { sendFile } from './send-file';

export type ChangeOptions = (changes: ImportOptions) => void;

/** Checks the file again whenever an option changes, and imports it as it was last checked. */
export function useImport(table: Table, file: File, onImported: (report: ImportReport) => void) {
  const client = useQueryClient();
  const id = useId();
  // A file cannot be kept over a reload, but the corrections are there again when it is chosen again.
  const kept = useKeptDraft<ImportOptions>(
    `${table.id} import ${file.name} ${file.size} ${file.lastModified}`,
  );
  const options = kept.draft ?? {};
  const [progress, setProgress] = useState<ImportProgress>();
  const stopper = useRef<AbortController>(null);
  const queryKey = ['import', id, options];

  const check = useQuery({
    queryKey,
    queryFn: ({ signal }) =>
      sendFile(table, file, { ...options, dryRun: true }, setProgress, signal).finally(() =>
        setProgress(undefined),
      ),
    placeholderData: keepPreviousData,
    gcTime: 0,
    retry: false,
    refetchOnWindowFocus: false,
    refetchOnReconnect: false,
  });

  const save = useMutation({
    async mutationFn(expect: string) {
      const { signal } = (stopper.current = new AbortController());
      const report = await sendFile(table, file, { ...options, expect }, setProgress, signal).catch(
        (error: unknown) => {
          throw signal.aborted
            ? new AppError(
                'cancelled',
                'The import was stopped. The file is checked again, to show what is stored.',
              )
            : error;
        },
      );
      if (isImportable(report)) return report;
      client.setQueryData(queryKey, report);
      throw new AppError(
        'conflict',
        'Nothing was saved: the database refused rows that had passed the check. They are marked below.',
      );
    },
    onSuccess(report) {
      kept.discard();
      onImported(report);
    },
    onError() {
      if (!client.getQueryData<ImportReport>(queryKey)?.problems.length) void check.refetch();
    },
    onSettled() {
      setProgress(undefined);
      void client.invalidateQueries({ queryKey: ['data'] });
    },
  });

  const change: ChangeOptions = (changes) => {
    save.reset();
    kept.setDraft((current) => ({ ...current, ...changes }));
  };
  const startAgain = () => kept.discard();
  return {
    options,
    change,
    wasRestored: kept.wasRestored,
    startAgain,
    check,
    save,
    progress,
    stop: () => stopper.current?.abort(),
  };
}
