'use client';

import { useMutation, useQueryClient } from '@tanstack/react-query';
import { useState } from 'react';
import { toast } from 'sonner';
import { api } from '@/components/api/client';
import { MiniDiagram } from '@/components/diagram/mini-diagram';
import { Button } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Checkbox, Field, Input } from '@/components/ui/input';
import { Notice } from '@/components/ui/notice';
import { Skeleton } from '@/components/ui/skeleton';
import { qualifiedName, tableId } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import type { DeletePreview, DeleteResult } from '@/lib/curation/delete/types';
import { isAppError } from '@/lib/errors';
import { formatCount, plural } from '@/lib/format';
import { tableLink } from '@/lib/links';
import { CascadeList, rowsIn } from './cascade-list';
import { losesHandEnteredRows, UndoNote } from './undo-note';
import { useDeletePreview } from './use-delete-preview';
import { longToastMs, useUndo } from './use-undo';

/** Past these counts, the table's name must be typed. */
const manyHandEnteredRows = 50;
const manyRows = 5000;
/** A diagram of more than these needs a wider dialog. */
const manyTables = 6;

function isLarge(preview: DeletePreview): boolean {
  const handEntered = rowsIn(preview.tables.filter((table) => !table.recomputable));
  return (
    handEntered > manyHandEnteredRows || rowsIn(preview.tables) > manyRows || losesHandEnteredRows(preview)
  );
}

interface DeleteDialogProps {
  table: Table;
  where: string;
  onClose: () => void;
  onDeleted?: () => void;
}

export function DeleteDialog({ table, where, onClose, onDeleted }: DeleteDialogProps) {
  const queries = useQueryClient();
  const undo = useUndo();
  const { data: preview, error, isFetching, refetch } = useDeletePreview(table, where);
  const [typed, setTyped] = useState('');
  const [takesMasters, setTakesMasters] = useState(false);

  const deletion = useMutation({
    mutationFn: (shown: NonNullable<typeof preview>) =>
      api<DeleteResult>(tableLink(table, 'delete'), {
        body: { where, masters: shown.masters, expect: shown.fingerprint },
      }),
    onSuccess({ tables, undo: entryId }) {
      const action = entryId ? { label: 'Undo', onClick: () => void undo(entryId) } : undefined;
      toast.success(`Deleted ${plural(rowsIn(tables), 'row')}`, { action, duration: longToastMs });
      onClose();
      onDeleted?.();
      void queries.invalidateQueries({ queryKey: ['data'] });
    },
    onError(failure) {
      if (!isAppError(failure, 'conflict')) return;
      // What was agreed to was another cascade.
      setTyped('');
      setTakesMasters(false);
      void refetch();
    },
  });

  const tables = (!error && preview?.tables) || [];
  const refusals = tables.flatMap(({ refusal }) => refusal ?? []);
  const isPossible = preview !== undefined && tables.length > 0 && refusals.length === 0;
  const isConfirmed =
    isPossible &&
    (!preview.masters || takesMasters) &&
    (!isLarge(preview) || typed.trim() === table.className);
  const hasChanged =
    isAppError(deletion.error) &&
    Boolean(deletion.error.details?.cascadeChanged ?? deletion.error.details?.needsMasters);

  return (
    <Dialog
      open
      persistent
      onOpenChange={() => !deletion.isPending && onClose()}
      title={`Delete from ${qualifiedName(table)}`}
      description={<span className="line-clamp-2 font-mono text-xs wrap-anywhere">{where}</span>}
      className={(preview?.tables.length ?? 0) > manyTables ? 'max-w-5xl' : 'max-w-3xl'}
      bodyClassName="flex flex-col gap-3 *:shrink-0"
      footer={
        <>
          {isPossible && isLarge(preview) && (
            <Field
              label={`Type ${table.className} to confirm`}
              className="mr-auto flex-row items-center gap-2 whitespace-nowrap"
            >
              <Input
                value={typed}
                onChange={(event) => setTyped(event.target.value)}
                autoComplete="off"
                spellCheck={false}
                className="w-40"
              />
            </Field>
          )}
          <Button onClick={onClose} disabled={deletion.isPending}>
            Cancel
          </Button>
          <Button
            variant="danger"
            disabled={!isConfirmed || isFetching}
            busy={deletion.isPending}
            onClick={() => preview && deletion.mutate(preview)}
          >
            {tables.length > 0 ? `Delete ${plural(rowsIn(tables), 'row')}` : 'Delete'}
          </Button>
        </>
      }
    >
      {hasChanged ? (
        <Notice tone="warning" title="Nothing was deleted">
          The rows that would go have changed since the preview. This is the new one.
        </Notice>
      ) : (
        deletion.error && <ErrorPanel error={deletion.error} />
      )}
      {error ? (
        <ErrorPanel error={error} onRetry={() => void refetch()} />
      ) : !preview ? (
        <div role="status" className="flex flex-col gap-2">
          <p className="text-muted">Finding everything that depends on these rows…</p>
          <Skeleton className="h-40" />
        </div>
      ) : tables.length === 0 ? (
        <Notice>No row matches. It may have been deleted already.</Notice>
      ) : (
        <>
          {refusals.length > 0 && (
            <Notice tone="danger" title="This delete is not allowed">
              {[...new Set(refusals)].join(' ')}
            </Notice>
          )}
          {preview.masters && (
            <Notice tone="warning" title="A part never goes without its master">
              <p>
                This reaches parts of rows that you did not choose. Those rows go too, with all their parts
                and all that depends on them.
              </p>
              <Checkbox
                label="Take the masters too"
                className="mt-1 font-medium"
                checked={takesMasters}
                onChange={(event) => setTakesMasters(event.target.checked)}
              />
            </Notice>
          )}
          <div
            className={
              tables.length > 1 ? 'grid items-start gap-4 md:grid-cols-[22rem_minmax(0,1fr)]' : undefined
            }
          >
            <CascadeList tables={tables} />
            {tables.length > 1 && (
              <MiniDiagram
                tables={tables.map(({ schema, name }) => tableId(schema, name))}
                focus={table.id}
                badges={Object.fromEntries(
                  tables.map(({ schema, name, count }) => [tableId(schema, name), formatCount(count)]),
                )}
              />
            )}
          </div>
          {isPossible && <UndoNote preview={preview} />}
        </>
      )}
    </Dialog>
  );
}
