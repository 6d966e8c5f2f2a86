'use client';

import { Ban, CircleAlert, CircleCheck, Clock, LoaderCircle, Unplug, type LucideIcon } from 'lucide-react';
import { Card } from '@/components/ui/card';
import { cn } from '@/components/ui/cn';
import { Link } from '@/components/ui/link';
import { TimeAgo } from '@/components/ui/time-ago';
import { formatCount, formatDuration, plural } from '@/lib/format';
import { jobsLink } from '@/lib/jobs/links';
import type { TableProgress } from '@/lib/jobs/types';
import { percentDone, runningWord, standingOf } from './standing';
import { StandingBar } from './standing-bar';
import { useProgress } from './use-progress';

interface FigureProps {
  label: string;
  count: number | null;
  Icon: LucideIcon;
  colour: string;
  href?: string;
}

function Figure({ label, count, Icon, colour, href }: FigureProps) {
  const body = (
    <>
      <span className="flex items-center gap-1.5 text-muted">
        <Icon aria-hidden className={cn('size-3.5', !!count && colour)} /> {label}
      </span>
      <span className={cn('text-xl font-semibold tabular-nums', !count && 'text-muted')}>
        {count === null ? '?' : formatCount(count)}
      </span>
    </>
  );
  const classes = 'flex flex-col rounded-md px-2 py-1';
  return (
    <li>
      {href && count ? (
        <Link href={href} className={cn(classes, 'hover:bg-subtle')}>
          {body}
        </Link>
      ) : (
        <div className={classes}>{body}</div>
      )}
    </li>
  );
}

/** Tables are worked on side by side, so the slowest sets the time. Those with no worker are not in it. */
function timeLeft(tables: TableProgress[]): string | null {
  const seconds = tables.flatMap(({ secondsLeft }) => secondsLeft ?? []);
  if (seconds.length === 0) return null;
  const scope = tables.length > 1 ? ` in the ${seconds.length > 1 ? 'tables' : 'table'} being worked on` : '';
  return `About ${formatDuration(Math.ceil(Math.max(...seconds)))} left${scope}`;
}

function Caveats({ tables }: { tables: TableProgress[] }) {
  const readingCode = useProgress().data?.readingCode;
  const [only] = tables.length === 1 ? tables : [];
  const count = (test: (table: TableProgress) => unknown): number => tables.filter(test).length;
  const [assumed, unknown] = [
    count((table) => table.assumed && table.total !== null),
    count(({ total }) => total === null),
  ];
  const notes = only
    ? [
        only.problem,
        only.assumed &&
          only.total !== null &&
          `The total is assumed, from the default key source. ${only.assumed}`,
        only.customKeySource && 'The total comes from the key_source in its code.',
      ]
    : [
        assumed > 0 &&
          `Totals are assumed for ${assumed === tables.length ? 'every table' : plural(assumed, 'table')}${readingCode ? " while the pipeline's code is being read" : ': a custom key_source in the code would change them'}.`,
        unknown > 0 && `Leaves out ${plural(unknown, 'table')} whose total is not known yet.`,
      ];
  const { unconfirmed } = standingOf(tables);
  const leftOver = tables.reduce((sum, table) => sum + table.leftOver, 0);
  const shown = [
    ...notes,
    unconfirmed > 0 &&
      `This account cannot see whether the ${unconfirmed > 1 ? 'workers' : 'worker'} of ${plural(unconfirmed, 'reserved key')} ${unconfirmed > 1 ? 'are' : 'is'} still there.`,
    leftOver > 0 &&
      `${plural(leftOver, 'failed or ignored job is left over from a key that is', 'failed or ignored jobs are left over from keys that are')} done or gone.`,
  ]
    .filter(Boolean)
    .join(' ');
  if (!shown) return null;
  return (
    <p className="mt-2 text-xs wrap-anywhere text-muted">
      {shown}{' '}
      {only?.countedAt && only.state !== 'counted' && (
        <>
          Counted <TimeAgo time={only.countedAt} />.
        </>
      )}
    </p>
  );
}

/** How far one table is, or all of them together. */
export function Summary({ tables }: { tables: TableProgress[] }) {
  const standing = standingOf(tables);
  const only = tables.length === 1 ? tables[0] : undefined;
  const known = tables.some(({ total }) => total !== null);
  const jobs = (count: number): number | null =>
    tables.some(({ errors }) => errors !== null) ? count : null;
  const about = tables.some(({ assumed }) => assumed) ? 'an assumed ' : '';
  const counting = tables.some(({ state }) => state === 'counting');
  return (
    <Card flush>
      <div role="group" aria-label="Overall progress" className="p-4">
        <div className="flex flex-wrap items-baseline gap-x-3">
          {known && standing.total > 0 && (
            <span className="text-3xl font-semibold tracking-tight tabular-nums">
              {percentDone(standing)}%
            </span>
          )}
          <span className="mr-auto text-muted">
            {!known
              ? counting
                ? 'Counting…'
                : 'The total is not known'
              : standing.total === 0
                ? 'Nothing to compute yet'
                : `${formatCount(standing.done)} of ${about}${plural(standing.total, 'key')} done${only ? '' : `, in ${plural(tables.length, 'table')}`}`}
          </span>
          <span className="font-medium">{timeLeft(tables)}</span>
        </div>
        <StandingBar
          label="Keys done"
          standing={standing}
          counting={!known && counting}
          className="mt-2 h-2.5"
        />
        <ul className="-mx-2 mt-3 grid grid-cols-3 gap-1 sm:grid-cols-6">
          <Figure
            label="Done"
            count={known ? standing.done : (only?.done ?? null)}
            Icon={CircleCheck}
            colour="text-success"
          />
          <Figure
            label={runningWord(standing)}
            count={jobs(standing.running)}
            Icon={LoaderCircle}
            colour="text-accent motion-safe:animate-spin"
            href={jobsLink(only, { status: 'reserved' })}
          />
          <Figure label="Waiting" count={known ? standing.waiting : null} Icon={Clock} colour="text-muted" />
          <Figure
            label="Failed"
            count={jobs(standing.failed)}
            Icon={CircleAlert}
            colour="text-danger"
            href={jobsLink(only, { status: 'error' })}
          />
          <Figure
            label="Abandoned"
            count={jobs(standing.abandoned)}
            Icon={Unplug}
            colour="text-warning"
            href={jobsLink(only, { status: 'reserved' })}
          />
          <Figure
            label="Ignored"
            count={jobs(standing.ignored)}
            Icon={Ban}
            colour="text-muted"
            href={jobsLink(only, { status: 'ignore' })}
          />
        </ul>
        <Caveats tables={tables} />
      </div>
    </Card>
  );
}
