'use client';

import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { RotateCw, Square } from 'lucide-react';
import { useState } from 'react';
import { cancelRunAction } from '@/app/(app)/runs/actions';
import { api, unwrap } from '@/components/api/client';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Dialog, DialogClose } from '@/components/ui/dialog';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Link } from '@/components/ui/link';
import { Notice } from '@/components/ui/notice';
import { Page, PageHeader } from '@/components/ui/page';
import { ProgressBar } from '@/components/ui/progress-bar';
import { TimeAgo } from '@/components/ui/time-ago';
import { qualifiedName } from '@/lib/catalog/lookup';
import { formatCount, formatDuration, plural } from '@/lib/format';
import { jobsLink } from '@/lib/jobs/links';
import { isActive, type Run, type RunStep } from '@/lib/jobs/runs/types';
import { rowsLink, tableLink } from '@/lib/links';
import { JobTableName } from './job-table-name';
import { jobsKey } from './queries';
import { RunLog } from './run-log';
import { keysOf, runTitle, StatusBadge } from './run-status';

function CancelButton({ run }: { run: Run }) {
  const [open, setOpen] = useState(false);
  const client = useQueryClient();
  const cancel = useMutation({
    mutationFn: async () => unwrap(await cancelRunAction(run.id)),
    onSuccess: () => setOpen(false),
    onSettled: () => client.invalidateQueries({ queryKey: jobsKey }),
  });
  return (
    <Dialog
      open={open}
      onOpenChange={setOpen}
      trigger={
        <Button disabled={run.cancelledBy !== null}>
          <Square /> Cancel run
        </Button>
      }
      title="Cancel this run?"
      footer={
        <>
          <DialogClose asChild>
            <Button>Let it run</Button>
          </DialogClose>
          <Button variant="danger" busy={cancel.isPending} onClick={() => cancel.mutate()}>
            Stop the workers
          </Button>
        </>
      }
    >
      <p>Finished keys are kept. Those being computed are rolled back, and wait for the next populate.</p>
      {cancel.error && <ErrorPanel error={cancel.error} className="mt-3" />}
    </Dialog>
  );
}

function StepRow({ step, showReason }: { step: RunStep; showReason: boolean }) {
  const { made, failed, empty, planned, status, where } = step;
  const facts = [
    step.workers > 0 && plural(step.workers, 'worker'),
    step.slurmJob && `Slurm job ${step.slurmJob}`,
  ].filter(Boolean);
  const begun = planned !== null || step.workers > 0;
  const others = status === 'succeeded' && planned !== null && made + empty < planned;
  return (
    <li className="flex flex-col gap-1.5 px-3 py-2.5">
      <div className="flex flex-wrap items-center gap-x-3">
        <span className="flex w-22">
          <StatusBadge of={step} />
        </span>
        {step.name ? (
          <JobTableName table={step} />
        ) : (
          <span className="text-muted">A table that this account cannot see</span>
        )}
        <span className="mr-auto text-xs text-muted">{facts.join(' · ')}</span>
        {failed > 0 && (
          <Link
            href={jobsLink(step, { status: 'error', where })}
            className="py-0.5 text-danger tabular-nums underline"
          >
            {formatCount(failed)} failed
          </Link>
        )}
        {begun &&
          (planned === 0 && made === 0 ? (
            <span className="text-muted">No key was waiting</span>
          ) : (
            <Link href={rowsLink(step, where)} className="py-0.5 tabular-nums hover:underline">
              {formatCount(made)}
              {planned !== null && made <= planned && ` of ${formatCount(planned)}`} made
            </Link>
          ))}
      </div>
      {begun && planned !== 0 && (
        <ProgressBar
          label={`${step.className} made`}
          tone="success"
          value={planned === null && status === 'running' ? null : made}
          max={Math.max(planned ?? 0, made + failed)}
          segments={[{ value: failed, tone: 'danger' }]}
        />
      )}
      {empty > 0 && (
        <p className="text-xs text-warning">
          make() inserted no row for {plural(empty, 'key, so it still waits', 'keys, so they still wait')}.
        </p>
      )}
      {others && (
        <p className="text-xs text-muted">
          DataJoint did not give the rest to this run. Other workers may have taken them.
        </p>
      )}
      {showReason && step.reason && <p className="text-xs wrap-anywhere text-ink">{step.reason}</p>}
    </li>
  );
}

function Outcome({ run }: { run: Run }) {
  const { made } = keysOf(run);
  const seconds =
    run.startedAt && run.finishedAt && (Date.parse(run.finishedAt) - Date.parse(run.startedAt)) / 1000;
  const work = `${plural(made, 'key')} made${seconds ? ` in ${formatDuration(seconds)}` : ''}.`;
  if (run.status === 'queued') return <Notice>It starts when one of the runs ahead of it has ended.</Notice>;
  if (run.status === 'running') return null;
  if (run.status === 'succeeded') return <Notice tone="success">{work}</Notice>;
  if (run.status === 'failed')
    return (
      <Notice tone="danger" title={run.reason}>
        {work}
      </Notice>
    );
  return (
    <Notice tone={run.reason ? 'warning' : 'neutral'} title={`Cancelled by ${run.cancelledBy}`}>
      {work} {run.reason}
    </Notice>
  );
}

export function RunView({ initial }: { initial: Run }) {
  const {
    data: run,
    error,
    refetch,
  } = useQuery({
    queryKey: [...jobsKey, 'run', initial.id],
    queryFn: ({ signal }) => api<Run>(`/runs/${initial.id}`, { signal }),
    initialData: initial,
    refetchInterval: ({ state }) => (state.data && !isActive(state.data.status) ? false : 1000),
  });
  const { table, where, workers, maxCalls, upstream, downstream } = run.request;
  const asked = run.steps.find((step) => qualifiedName(step) === table);
  const again =
    asked &&
    tableLink(asked, 'populate', {
      where,
      workers,
      maxCalls,
      upstream: upstream || null,
      downstream: downstream || null,
    });
  return (
    <Page>
      <PageHeader
        title={
          <>
            {runTitle(run)} <StatusBadge of={run} />
          </>
        }
        description={
          <>
            {run.schedule ? 'Started' : `Started by ${run.user}`} <TimeAgo time={run.createdAt} />
            {(run.schedule || run.runAs !== run.user) && `, working as ${run.runAs}`}
            {maxCalls && `, for at most ${plural(maxCalls, 'key')} in a table`}.
            {where && (
              <code className="mt-1 line-clamp-3 font-mono text-xs wrap-anywhere text-ink">{where}</code>
            )}
          </>
        }
        actions={
          run.canControl &&
          (isActive(run.status) ? (
            <CancelButton run={run} />
          ) : (
            again && (
              <Button asChild>
                <Link href={again}>
                  <RotateCw /> Run again
                </Link>
              </Button>
            )
          ))
        }
      />
      {error && (
        <ErrorPanel
          error={error}
          onRetry={refetch}
          title="This page is not up to date. The run itself goes on."
        />
      )}
      <Outcome run={run} />
      <Card flush title={run.steps.length > 1 ? 'Steps' : 'Progress'}>
        <ol className="divide-y">
          {run.steps.map((step, place) => (
            <StepRow key={place} step={step} showReason={run.steps.length > 1 || isActive(run.status)} />
          ))}
        </ol>
      </Card>
      <RunLog run={run} />
    </Page>
  );
}
