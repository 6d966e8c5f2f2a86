'use client';

import { useQuery } from '@tanstack/react-query';
import { Equal } from 'lucide-react';
import { EmptyState } from '@/components/ui/empty-state';
import { ErrorPanel } from '@/components/ui/error-panel';
import { plural } from '@/lib/format';
import { SimpleTable, Td, Th } from '@/components/ui/simple-table';
import { Skeleton } from '@/components/ui/skeleton';
import { stepsOf } from '@/lib/values/blob/path';
import type { Differences } from '@/lib/values/blob/views';
import { Choice, Toolbar } from './controls';
import { valueQuery, type Place } from './use-value';
import { useViewerState } from './viewer-state';

export function DifferencesView({ rows }: { rows: { label: string; place: Place }[] }) {
  const { go, set, state } = useViewerState();
  const pair = state.pair?.length === 2 && state.pair.every((index) => rows[index]) ? state.pair : [0, 1];
  const [left, right] = pair.map((index) => rows[index]!);
  const { table, attribute, path } = left!.place;
  const { data, error, refetch } = useQuery(
    valueQuery<Differences>({ table, attribute, path, key: null }, 'differences', {
      left: left!.place.key,
      right: right!.place.key,
    }),
  );
  const side = (text: string | null, tint: string) =>
    text === null ? (
      <span className="font-sans text-muted italic">absent</span>
    ) : (
      <span className={`rounded px-1 py-0.5 ${tint}`}>{text}</span>
    );

  return (
    <>
      {rows.length > 2 && (
        <Toolbar>
          {['Compare', 'with'].map((label, place) => (
            <Choice
              key={label}
              label={label}
              value={pair[place]}
              onChange={(event) => set({ pair: pair.with(place, +event.target.value) })}
            >
              {rows.map((row, index) => (
                <option key={index} value={index}>
                  {row.label}
                </option>
              ))}
            </Choice>
          ))}
        </Toolbar>
      )}
      {error ? (
        <ErrorPanel error={error} onRetry={refetch} />
      ) : !data ? (
        <Skeleton className="h-40" />
      ) : data.differences.length === 0 ? (
        <EmptyState icon={<Equal />} title="No differences">
          The two hold the same values. The types that they are stored in are not compared.
        </EmptyState>
      ) : (
        <>
          <SimpleTable label="Differences" className="rounded-md border">
            <thead>
              <tr>
                <Th>Part</Th>
                <Th className="whitespace-normal">{left!.label}</Th>
                <Th className="whitespace-normal">{right!.label}</Th>
              </tr>
            </thead>
            <tbody className="font-mono text-xs">
              {data.differences.map((difference) => {
                const name = stepsOf(difference.path).join(' › ') || attribute;
                const plottable = difference.note && difference.path !== state.path;
                return (
                  <tr key={difference.path}>
                    <Td className="font-medium">
                      {plottable ? (
                        <button
                          type="button"
                          className="min-h-6 text-left text-accent hover:underline"
                          onClick={() => go({ path: difference.path })}
                        >
                          {name}
                        </button>
                      ) : (
                        name
                      )}
                      {difference.note && (
                        <p className="font-sans font-normal text-muted">{difference.note}</p>
                      )}
                    </Td>
                    <Td>{side(difference.left, 'bg-danger-soft')}</Td>
                    <Td>{side(difference.right, 'bg-success-soft')}</Td>
                  </tr>
                );
              })}
            </tbody>
          </SimpleTable>
          <p className="text-xs text-muted">
            {data.cut
              ? `Only the first ${data.differences.length} differences are listed.`
              : `${plural(data.differences.length, 'difference')}; ${plural(data.same, 'other part is', 'other parts are')} the same.`}
          </p>
        </>
      )}
    </>
  );
}
