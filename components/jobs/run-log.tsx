'use client';

import { useQuery } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import { api } from '@/components/api/client';
import { Card } from '@/components/ui/card';
import { CopyButton } from '@/components/ui/copy-button';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Select } from '@/components/ui/input';
import { formatBytes } from '@/lib/format';
import type { Run, RunLog as Log } from '@/lib/jobs/runs/types';

const maxCharacters = 400_000;

type Chunk = Log['chunks'][number];

/** The newest chunks that fit, so that a page left open does not grow without end. */
function newest(chunks: Chunk[]): Chunk[] {
  let characters = 0;
  return chunks.slice(chunks.findLastIndex(({ text }) => (characters += text.length) > maxCharacters) + 1);
}

function useLog(id: string) {
  return useQuery({
    queryKey: ['run-log', id],
    async queryFn({ client, queryKey, signal }): Promise<Log & { trimmed: boolean }> {
      const earlier = client.getQueryData<Log & { trimmed: boolean }>(queryKey);
      const log = await api<Log>(`/runs/${id}/log`, { query: { after: earlier?.next, tail: true }, signal });
      const all = [...(earlier?.chunks ?? []), ...log.chunks];
      const chunks = newest(all);
      return { ...log, chunks, trimmed: !!earlier?.trimmed || chunks.length < all.length };
    },
    refetchInterval: ({ state }) => (state.data?.finished ? false : 1000),
  });
}

export function RunLog({ run }: { run: Run }) {
  const { data, error, refetch } = useLog(run.id);
  const [shown, setShown] = useState('');
  const box = useRef<HTMLPreElement>(null);
  const following = useRef(true);
  const nameOf = ({ step, worker }: Pick<Chunk, 'step' | 'worker'>): string =>
    `${run.steps[step]?.className}, worker ${worker + 1}`;
  const sources = run.steps.flatMap(({ workers }, step) =>
    Array.from({ length: workers }, (_, worker) => ({ step, worker })),
  );
  const idOf = ({ step, worker }: Pick<Chunk, 'step' | 'worker'>): string => `${step}.${worker}`;
  const chunks = data?.chunks.filter((chunk) => !shown || idOf(chunk) === shown) ?? [];

  useEffect(() => {
    if (following.current) box.current?.scrollTo({ top: box.current.scrollHeight });
  }, [data, shown]);

  return (
    <Card
      flush
      title="Log"
      actions={
        <>
          {sources.length > 1 && (
            <Select
              aria-label="Worker to show"
              value={shown}
              onChange={(event) => setShown(event.target.value)}
              className="h-7 w-auto"
            >
              <option value="">All workers</option>
              {sources.map((source) => (
                <option key={idOf(source)} value={idOf(source)}>
                  {nameOf(source)}
                </option>
              ))}
            </Select>
          )}
          <CopyButton text={chunks.map(({ text }) => text).join('')} label="Copy log" />
        </>
      }
    >
      {error && <ErrorPanel error={error} onRetry={refetch} className="m-3" />}
      <pre
        ref={box}
        tabIndex={0}
        role="log"
        aria-live="off"
        aria-label="Output of the workers"
        onScroll={({ currentTarget: { scrollHeight, scrollTop, clientHeight } }) =>
          (following.current = scrollHeight - scrollTop - clientHeight < 40)
        }
        className="max-h-[60dvh] min-h-24 overflow-auto bg-canvas p-3 font-mono text-xs leading-5 wrap-anywhere whitespace-pre-wrap -outline-offset-2"
      >
        {data?.trimmed && <span className="block text-muted italic">Earlier output is left out.</span>}
        {chunks.length === 0 && data && (
          <span className="text-muted">
            {data.finished ? 'Nothing was printed.' : 'Nothing has been printed yet.'}
          </span>
        )}
        {chunks.map((chunk, place) => {
          const before = chunks[place - 1];
          const newSource = sources.length > 1 && (!before || idOf(before) !== idOf(chunk));
          return (
            <span key={place}>
              {newSource && <span className="block font-sans font-medium text-accent">{nameOf(chunk)}</span>}
              {chunk.skippedBytes > 0 && (
                <span className="block text-muted italic">
                  {formatBytes(chunk.skippedBytes)} of output left out.
                </span>
              )}
              {chunk.text}
            </span>
          );
        })}
      </pre>
    </Card>
  );
}
