'use client';

import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { ArrowUpDown, Ban, LockOpen, RotateCw, Undo2 } from 'lucide-react';
import { usePathname, useRouter } from 'next/navigation';
import { useState } from 'react';
import { toast } from 'sonner';
import { api } from '@/components/api/client';
import { Button, type ButtonProps } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Field, Input } from '@/components/ui/input';
import { Notice } from '@/components/ui/notice';
import { qualifiedName } from '@/lib/catalog/lookup';
import { plural } from '@/lib/format';
import type { Job, JobActionRequest, NamedTable } from '@/lib/jobs/types';
import { tableLink } from '@/lib/links';
import { useCanPopulate } from './populate-button';
import { jobsKey, useTable } from './queries';

const words = {
  retry: {
    Icon: RotateCw,
    verb: 'Retry',
    done: 'will be taken by the next populate',
    effect: 'Their errors are cleared, and the next populate takes them.',
  },
  ignore: {
    Icon: Ban,
    verb: 'Ignore',
    done: 'ignored',
    effect: 'Every populate that reserves jobs passes them over, until they are un-ignored.',
  },
  unignore: {
    Icon: Undo2,
    verb: 'Un-ignore',
    done: 'no longer ignored',
    effect: 'The next populate takes them.',
  },
  release: { Icon: LockOpen, verb: 'Release', done: 'released', effect: 'The next populate takes them.' },
  prioritize: {
    Icon: ArrowUpDown,
    verb: 'Set priority',
    done: 'given the new priority',
    effect: 'Workers take the lowest number first.',
  },
};

type Selection = Omit<JobActionRequest, 'table' | 'priority' | 'dryRun'>;

const send = (body: JobActionRequest) => api<{ changed: number }>('/jobs/actions', { body });

function useChange(table: NamedTable, selection: Selection, onDone?: () => void) {
  const client = useQueryClient();
  const router = useRouter();
  const { allowed } = useCanPopulate(useTable(table));
  const pathname = usePathname();
  const freesKeys = ['retry', 'unignore', 'release'].includes(selection.action);
  const page = tableLink(table, 'populate');
  const next =
    allowed && freesKeys && pathname !== page
      ? { action: { label: 'Populate', onClick: () => router.push(page) }, duration: 10_000 }
      : undefined;
  return useMutation({
    mutationFn: (priority?: number) => send({ ...selection, table: qualifiedName(table), priority }),
    onSuccess({ changed }) {
      if (changed > 0)
        toast.success(
          `${plural(changed, 'key')} of ${table.className} ${words[selection.action].done}`,
          next,
        );
      else toast.info('Nothing was changed: the jobs had moved on.');
      onDone?.();
      return client.invalidateQueries({ queryKey: jobsKey });
    },
  });
}

function Confirmation({
  table,
  selection,
  onClose,
}: {
  table: NamedTable;
  selection: Selection;
  onClose: (done: boolean) => void;
}) {
  const { verb, effect } = words[selection.action];
  const hasPriority = selection.action === 'prioritize';
  const [priority, setPriority] = useState('1');
  const change = useChange(table, selection, () => onClose(true));
  const preview = useQuery({
    queryKey: ['job-action-preview', table, selection],
    queryFn: () =>
      send({ ...selection, table: qualifiedName(table), dryRun: true, ...(hasPriority && { priority: 0 }) }),
    gcTime: 0,
  });
  const count = preview.data?.changed;
  const error = change.error ?? preview.error;
  return (
    <Dialog open onOpenChange={() => onClose(false)} title={`${verb} in ${qualifiedName(table)}`}>
      <form
        className="flex flex-col gap-3"
        onSubmit={(event) => {
          event.preventDefault();
          // React passes it up through the portal, to any form around the button.
          event.stopPropagation();
          change.mutate(hasPriority ? Number(priority) : undefined);
        }}
      >
        {!preview.error && (
          <p>
            {count === undefined ? (
              'Counting…'
            ) : count === 0 ? (
              'No key would change.'
            ) : (
              <>
                <strong>{plural(count, 'key')}.</strong> {effect}
              </>
            )}
          </p>
        )}
        {selection.where && (
          <p className="line-clamp-4 font-mono text-xs wrap-anywhere text-muted">{selection.where}</p>
        )}
        {selection.force && (
          <Notice tone="warning">
            This account cannot see whether the worker is still connected. If it is, the key may be computed
            twice.
          </Notice>
        )}
        {hasPriority && (
          <Field label="Priority" hint="From 0, the most urgent, to 127. DataJoint's default is 5.">
            <Input
              type="number"
              required
              min={0}
              max={127}
              value={priority}
              onChange={(event) => setPriority(event.target.value)}
              className="w-24"
            />
          </Field>
        )}
        {error && <ErrorPanel error={error} />}
        <div className="flex justify-end gap-2">
          <Button onClick={() => onClose(false)}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={!count} busy={change.isPending}>
            {verb}
            {count && !hasPriority ? ` ${plural(count, 'key')}` : ''}
          </Button>
        </div>
      </form>
    </Dialog>
  );
}

interface Props {
  table: NamedTable;
  selection: Selection;
  label?: string;
  variant?: ButtonProps['variant'];
  onDone?: () => void;
}

/** Acts at once on a single job, and shows a count first for more. Nothing for an account that may not act. */
export function JobActionButton({ table, selection, label, variant = 'secondary', onDone }: Props) {
  const [asking, setAsking] = useState(false);
  const change = useChange(table, selection, onDone);
  if (!useTable(table)?.can.insert) return null;
  const { Icon, verb } = words[selection.action];
  const atOnce = selection.ids?.length === 1 && !selection.force && selection.action !== 'prioritize';
  const act = (): void => change.mutate(undefined, { onError: ({ message }) => toast.error(message) });
  return (
    <>
      <Button
        size="sm"
        variant={variant}
        busy={change.isPending}
        onClick={atOnce ? act : () => setAsking(true)}
      >
        <Icon aria-hidden /> {label ?? verb}
      </Button>
      {asking && (
        <Confirmation
          table={table}
          selection={selection}
          onClose={(done) => {
            setAsking(false);
            if (done) onDone?.();
          }}
        />
      )}
    </>
  );
}

/** What can be done with one job in its state. */
export function JobActions({ job, ...shared }: { job: Job } & Pick<Props, 'variant' | 'onDone'>) {
  const actions: Selection['action'][] = {
    error: ['retry' as const, 'ignore' as const],
    ignore: ['unignore' as const],
    pending: ['prioritize' as const, 'ignore' as const],
    reserved: job.connection === 'alive' ? [] : ['release' as const],
    success: [],
  }[job.status];
  return actions.map((action) => (
    <JobActionButton
      key={action}
      table={job}
      selection={{ action, ids: [job.id], force: job.connection === 'unknown' }}
      {...shared}
    />
  ));
}
