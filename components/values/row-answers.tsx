'use client';

import { useQueries } from '@tanstack/react-query';
import { useState } from 'react';
import { Notice } from '@/components/ui/notice';
import type { Numbers } from './lines-view';
import type { Place, valueQuery } from './use-value';

export interface PlottedRow {
  label: string;
  place: Place;
  numbers: Numbers;
}

/** One answer for each row that gives one. The old answers stay until all of the new ones are here. */
export function useRowAnswers<Answer>(
  rows: PlottedRow[],
  queryOf: (row: PlottedRow) => ReturnType<typeof valueQuery<Answer>>,
) {
  const results = useQueries({ queries: rows.map(queryOf) });
  const stamp = results.map((result) => result.dataUpdatedAt + result.status).join();
  const [kept, keep] = useState<{ stamp: string; shown: { label: string; answer: Answer }[] }>();
  if (stamp !== kept?.stamp && !results.some((result) => result.isPending)) {
    keep({
      stamp,
      shown: results.flatMap(({ data }, index) => (data ? { label: rows[index]!.label, answer: data } : [])),
    });
  }
  const failures = results.flatMap(({ error }, index) =>
    error ? { label: rows[index]!.label, problem: error.message } : [],
  );
  return { shown: kept?.shown, failures };
}

export function LeftOut({ failures }: { failures: { label: string; problem?: string }[] }) {
  return failures.map(({ label, problem }, index) => (
    <Notice key={index} tone="warning">
      {label} is left out. {problem}
    </Notice>
  ));
}
