'use client';

import { useState } from 'react';
import { Badge, type Tone } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Input } from '@/components/ui/input';
import { Link } from '@/components/ui/link';
import { Segmented } from '@/components/ui/tabs';
import { qualifiedName } from '@/lib/catalog/lookup';
import { formatCount, formatDuration, plural } from '@/lib/format';
import { jobsLink } from '@/lib/jobs/links';
import type { JobStatus, TableProgress } from '@/lib/jobs/types';
import { JobTableName } from './job-table-name';
import { PopulateButton } from './populate-button';
import { useTable } from './queries';
import { isSettled, runningWord, standingOf } from './standing';
import { StandingBar } from './standing-bar';

const pageSize = 20;

function ProgressRow({ progress }: { progress: TableProgress }) {
  const table = useTable(progress);
  const standing = standingOf([progress]);
  const { done, total, assumed, problem, secondsLeft, state } = progress;
  const badge = (count: number, word: string, tone: Tone, status: JobStatus) =>
    count > 0 && (
      <Link href={jobsLink(progress, { status })} className="flex min-h-6 items-center">
        <Badge tone={tone} className="hover:underline">
          {formatCount(count)} {word}
        </Badge>
      </Link>
    );
  return (
    <li
      aria-label={qualifiedName(progress)}
      className="grid min-h-10 grid-cols-[minmax(0,1fr)_auto] items-center gap-x-3 gap-y-1 px-3 py-1.5 lg:grid-cols-[minmax(0,15rem)_minmax(5rem,12rem)_8.5rem_minmax(0,1fr)]"
    >
      <div className="flex min-w-0">
        <JobTableName table={progress} />
      </div>
      <StandingBar
        label={`${qualifiedName(progress)} done`}
        standing={standing}
        counting={state === 'counting' && total === null}
        className="max-lg:order-1 max-lg:col-span-2"
      />
      <span className="text-right whitespace-nowrap tabular-nums">
        {done === null ? (
          <span className="text-muted">{state === 'failed' ? 'unknown' : 'counting…'}</span>
        ) : (
          formatCount(done)
        )}
        {done !== null && <span className="text-muted"> of {total === null ? '?' : formatCount(total)}</span>}
      </span>
      <div className="flex min-w-0 flex-wrap items-center gap-x-1.5 empty:hidden max-lg:order-2 max-lg:col-span-2">
        {badge(standing.running, runningWord(standing).toLowerCase(), 'accent', 'reserved')}
        {badge(standing.failed, 'failed', 'danger', 'error')}
        {badge(standing.abandoned, 'abandoned', 'warning', 'reserved')}
        {standing.waiting > 0 && <Badge>{formatCount(standing.waiting)} waiting</Badge>}
        {badge(standing.ignored, 'ignored', 'neutral', 'ignore')}
        {secondsLeft !== null && (
          <span className="text-xs text-muted">about {formatDuration(Math.ceil(secondsLeft))} left</span>
        )}
        {assumed && total !== null && (
          <span title={assumed} className="text-xs text-muted italic">
            total assumed
          </span>
        )}
        {problem && <span className="text-xs wrap-anywhere text-warning">{problem}</span>}
        {table && (standing.waiting > 0 || total === null) && (
          <span className="ml-auto empty:hidden">
            <PopulateButton table={table} variant="ghost" />
          </span>
        )}
      </div>
    </li>
  );
}

/** Every imported and computed table, parents first. A long list begins with the unfinished alone. */
export function ProgressList({ tables }: { tables: TableProgress[] }) {
  const isLong = tables.length > pageSize;
  const [show, setShow] = useState<'unfinished' | 'all'>(isLong ? 'unfinished' : 'all');
  const [search, setSearch] = useState('');
  const [most, setMost] = useState(pageSize);
  const matching = tables.filter((table) =>
    search
      ? qualifiedName(table).toLowerCase().includes(search.trim().toLowerCase())
      : show === 'all' || !isSettled(table),
  );
  const options = [
    { value: 'all', label: 'All' },
    { value: 'unfinished', label: 'Unfinished' },
  ] as const;
  return (
    <Card
      flush
      title="Progress by table"
      actions={
        <>
          {isLong && (
            <Input
              type="search"
              aria-label="Find a table"
              placeholder="Find a table"
              value={search}
              onChange={(event) => setSearch(event.target.value)}
              className="h-7 w-40"
            />
          )}
          <Segmented label="Tables to show" value={show} onChange={setShow} options={options} />
        </>
      }
    >
      {matching.length === 0 && (
        <p className="p-3 text-muted">
          {search ? 'No table has that in its name.' : 'Every table is up to date.'}
        </p>
      )}
      <ul className="divide-y">
        {matching.slice(0, most).map((table) => (
          <ProgressRow key={qualifiedName(table)} progress={table} />
        ))}
      </ul>
      {matching.length > most && (
        <Button variant="ghost" className="w-full rounded-none border-t" onClick={() => setMost(Infinity)}>
          Show {plural(matching.length - most, 'more table')}
        </Button>
      )}
    </Card>
  );
}
