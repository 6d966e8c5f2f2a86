'use client';

import { cn } from '@/components/ui/cn';
import { EmptyState } from '@/components/ui/empty-state';
import { ErrorPanel } from '@/components/ui/error-panel';
import { SimpleTable, Td, Th } from '@/components/ui/simple-table';
import { Skeleton } from '@/components/ui/skeleton';
import { defaultPlaneAxes } from '@/lib/values/blob/slice';
import type { Cells } from '@/lib/values/blob/views';
import { Pager, Toolbar } from './controls';
import { SliceControls } from './slice-controls';
import { useMovingQuery, type Place } from './use-value';
import { useViewerState } from './viewer-state';

const pageRows = 100;
const pageColumns = 30;

const isNumber = (text = '') => /^-?(\d|Infinity$|NaN$)/.test(text) && !/[ :]/.test(text);

export function CellsView({ place, shape }: { place: Place; shape?: number[] }) {
  const { state, set, go } = useViewerState();
  const [row = 0, column = 0] = [state.rows?.[0], state.columns?.[0]];
  const { data, error, refetch, isFetching } = useMovingQuery<Cells>(place, 'cells', {
    axes: state.axes?.join(),
    at: state.at?.join(),
    rows: `${row},${row + pageRows}`,
    columns: `${column},${column + pageColumns}`,
  });
  const opening = (text: string, path?: string) =>
    path === undefined ? (
      text
    ) : (
      <button type="button" className="text-accent hover:underline" onClick={() => go({ path })}>
        {text || '""'}
      </button>
    );
  const numeric = data?.columns.map((_, index) => isNumber(data.rows[0]?.cells[index]?.text)) ?? [];

  return (
    <>
      <Toolbar className="empty:hidden">
        {shape && (
          <SliceControls
            shape={shape}
            axes={state.axes ?? defaultPlaneAxes(shape)}
            labels={['Down', 'Across']}
          />
        )}
        <Pager
          noun="row"
          first={row}
          size={pageRows}
          count={data?.rowCount ?? 0}
          onChange={(first) => set({ rows: [first, first + pageRows] })}
        />
        <Pager
          noun="column"
          first={column}
          size={pageColumns}
          count={data?.columnCount ?? 0}
          onChange={(first) => set({ columns: [first, first + pageColumns] })}
        />
      </Toolbar>
      {error ? (
        <ErrorPanel error={error} onRetry={refetch} />
      ) : !data ? (
        <Skeleton className="h-64" />
      ) : data.rowCount === 0 ? (
        <EmptyState title="It has no elements">
          {data.columns.length > 1 && data.columns.map(({ label }) => label).join(', ')}
        </EmptyState>
      ) : (
        <SimpleTable
          label="Elements"
          className={cn('max-h-[65vh] w-fit max-w-full rounded-md border', isFetching && 'opacity-70')}
        >
          <thead>
            <tr>
              <Th numeric className="left-0 z-10">
                index
              </Th>
              {data.columns.map(({ label, path }, index) => (
                <Th key={index} numeric={numeric[index]}>
                  {opening(label, path)}
                </Th>
              ))}
            </tr>
          </thead>
          <tbody className="font-mono text-xs whitespace-pre">
            {data.rows.map(({ label, cells }) => (
              <tr key={label}>
                <th
                  scope="row"
                  className="sticky left-0 border-b bg-subtle px-3 text-right font-normal text-muted"
                >
                  {label}
                </th>
                {cells.map(({ text, path }, index) => (
                  <Td key={index} numeric={numeric[index]} className="h-7">
                    {opening(text, path)}
                  </Td>
                ))}
              </tr>
            ))}
          </tbody>
        </SimpleTable>
      )}
    </>
  );
}
