'use client';

import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query';
import { Play } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { parseAsBoolean, parseAsString, useQueryStates } from 'nuqs';
import { startRunAction } from '@/app/(app)/runs/actions';
import { api, unwrap } from '@/components/api/client';
import { useCatalog } from '@/components/api/use-catalog';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { cn } from '@/components/ui/cn';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Checkbox, Field, Input } from '@/components/ui/input';
import { Link } from '@/components/ui/link';
import { Skeleton } from '@/components/ui/skeleton';
import { findSchema, qualifiedName } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { formatCount, plural } from '@/lib/format';
import { jobsLink, runLink } from '@/lib/jobs/links';
import type { PlannedStep, RunPlan, RunRequestInput } from '@/lib/jobs/runs/types';
import { JobActionButton } from './job-action-button';
import { JobTableName } from './job-table-name';
import { KeyRestrictionBar } from './key-restriction-bar';
import { jobsKey } from './queries';

const parameters = {
  where: parseAsString.withDefault(''),
  workers: parseAsString.withDefault('1'),
  maxCalls: parseAsString.withDefault(''),
  upstream: parseAsBoolean.withDefault(false),
  downstream: parseAsBoolean.withDefault(false),
};

const passedOver = [
  ['error', 'failed', 'error'],
  ['reserved', 'reserved', 'reserved'],
  ['ignore', 'ignored', 'ignore'],
  ['delayed', 'scheduled for later', 'pending'],
] as const;

function PlanRow({ step, mayGrow, asked }: { step: PlannedStep; mayGrow: boolean; asked: string }) {
  const { keys, blocked, refusal, where } = step;
  const carried = asked && where !== asked.trim();
  return (
    <li className="px-3 py-2">
      <div className="flex flex-wrap items-center gap-x-3">
        <JobTableName table={step} />
        {step.runner === 'slurm' && <Badge>Slurm</Badge>}
        <span className="ml-auto flex flex-wrap items-center gap-x-2 text-xs">
          {passedOver.map(
            ([kind, word, status]) =>
              blocked[kind] > 0 && (
                <Link
                  key={kind}
                  href={jobsLink(step, { status, where })}
                  className="py-1 text-muted underline"
                >
                  passes over {formatCount(blocked[kind])} {word}
                </Link>
              ),
          )}
          {blocked.error > 0 && !refusal && (
            <JobActionButton table={step} selection={{ action: 'retry', where }} label="Retry the failed" />
          )}
        </span>
        <span className="tabular-nums">
          {refusal ? 'Left out' : keys === null ? 'Not counted' : <strong>{plural(keys, 'key')}</strong>}
          {!refusal && mayGrow && <span className="text-muted"> now, more may follow</span>}
          {!refusal && step.assumed && (
            <span title={step.assumed} className="text-muted italic">
              {' '}
              assumed
            </span>
          )}
        </span>
      </div>
      {refusal && <p className="text-xs text-warning">{refusal}</p>}
      {!refusal && carried && (
        <p className="line-clamp-2 text-xs wrap-anywhere text-muted">
          {where ? (
            <code className="font-mono">{where}</code>
          ) : (
            'All its keys: the restriction does not reach this table.'
          )}
        </p>
      )}
    </li>
  );
}

const wholeNumber = (text: string): boolean => /^[1-9]\d{0,8}$/.test(text);

/** Chooses the keys, shows how many a run would take, and starts it. */
export function PopulateForm({ table }: { table: Table }) {
  const router = useRouter();
  const hasPriorities = findSchema(useCatalog(), table.schema)?.generation !== 'legacy';
  const [{ where, workers, maxCalls, upstream, downstream }, set] = useQueryStates(parameters);
  const keys = {
    table: qualifiedName(table),
    where,
    upstream,
    downstream,
    ...(wholeNumber(maxCalls) && { maxCalls: Number(maxCalls) }),
  };
  const plan = useQuery({
    queryKey: [...jobsKey, 'plan', keys],
    queryFn: ({ signal }) => api<RunPlan>('/runs/plan', { body: keys, signal }),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => (state.error ? false : 10_000),
    gcTime: 0,
  });
  const start = useMutation({
    mutationFn: async (request: RunRequestInput) => unwrap(await startRunAction(request)),
    onSuccess: ({ id }) => router.push(runLink(id)),
  });

  const steps = plan.data?.steps ?? [];
  const taken = steps.filter(({ refusal }) => !refusal);
  const total = taken.reduce((sum, step) => sum + (step.keys ?? 0), 0);
  const firstWithWork = steps.findIndex((step) => !step.refusal && step.keys !== 0);
  const nothingWaits = firstWithWork === -1 && !taken.some(({ assumed }) => assumed);
  const ready = plan.isSuccess && !plan.isPlaceholderData;
  return (
    <Card flush title="Populate">
      <div className="border-b p-3">
        <KeyRestrictionBar
          table={table}
          where={where}
          onChange={(text) => void set({ where: text }, { history: 'push' })}
        />
      </div>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          start.mutate({ ...keys, workers: Number(workers) });
        }}
      >
        <div className="flex flex-wrap items-end gap-x-6 gap-y-3 border-b p-3">
          <Field label="Workers">
            <Input
              type="number"
              required
              min={1}
              max={plan.data?.maxWorkers}
              value={workers}
              onChange={(event) => void set({ workers: event.target.value })}
              className="w-24"
            />
          </Field>
          <Field label="Maximum of calls">
            <Input
              type="number"
              min={1}
              max={999_999_999}
              placeholder="No limit"
              value={maxCalls}
              onChange={(event) => void set({ maxCalls: event.target.value })}
              className="w-32"
            />
          </Field>
          <div className="flex flex-col">
            <Checkbox
              label="Bring this up to date: first run what is missing upstream"
              checked={upstream}
              onChange={(event) => void set({ upstream: event.target.checked })}
            />
            <Checkbox
              label="And everything after"
              checked={downstream}
              onChange={(event) => void set({ downstream: event.target.checked })}
            />
          </div>
        </div>
        {plan.error ? (
          <ErrorPanel error={plan.error} onRetry={plan.refetch} className="m-3" />
        ) : plan.data ? (
          <ol
            aria-label="What the run would take"
            aria-busy={!ready}
            className={cn('divide-y', !ready && 'animate-pulse')}
          >
            {steps.map((step, place) => (
              <PlanRow
                key={qualifiedName(step)}
                step={step}
                asked={where}
                mayGrow={firstWithWork !== -1 && place > firstWithWork}
              />
            ))}
          </ol>
        ) : (
          <Skeleton className="m-3" />
        )}
        {start.error && <ErrorPanel error={start.error} className="m-3" />}
        <div className="flex flex-wrap items-center gap-2 border-t bg-canvas p-3">
          <Button
            type="submit"
            variant="primary"
            disabled={!ready || nothingWaits}
            busy={start.isPending || start.isSuccess}
          >
            <Play aria-hidden />{' '}
            {ready && total > 0 && steps.length === 1 ? `Populate ${plural(total, 'key')}` : 'Start run'}
          </Button>
          <span className="mr-auto text-muted">
            {ready && (nothingWaits ? 'No key is waiting.' : `Runs as ${plan.data.runAs}.`)}
          </span>
          {hasPriorities && (
            <JobActionButton table={table} selection={{ action: 'prioritize', where }} variant="ghost" />
          )}
          <JobActionButton
            table={table}
            selection={{ action: 'ignore', where }}
            label={where ? 'Ignore these keys' : 'Ignore all remaining'}
            variant="ghost"
          />
        </div>
      </form>
    </Card>
  );
}
