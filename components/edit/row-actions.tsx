'use client';

import { Pencil, Trash2 } from 'lucide-react';
import dynamic from 'next/dynamic';
import { Suspense, useState } from 'react';
import { Button } from '@/components/ui/button';
import type { Table } from '@/lib/catalog/types';
import { isUnrestricted, keysRestriction } from '@/lib/query/restriction/build';
import { keyOf } from '@/lib/values/format';
import type { Row } from '@/lib/values/types';
import { useWriteAccess } from './use-write-access';

const EditDialog = dynamic(() => import('./edit-dialog').then((module) => module.EditDialog), {
  loading: () => null,
});
const DeleteDialog = dynamic(
  () => import('@/components/delete/delete-dialog').then((module) => module.DeleteDialog),
  { loading: () => null },
);

interface RowActionsProps {
  table: Table;
  /** The selected rows, with `json` attributes as text. */
  rows?: Row[];
  /** Without `rows`: every row of this restriction. */
  where?: string;
  onDeleted?: () => void;
}

/** Edit and Delete, where the account may. */
export function RowActions(props: RowActionsProps) {
  return (
    <Suspense>
      <AllowedActions {...props} />
    </Suspense>
  );
}

function AllowedActions({ table, rows, where = '', onDeleted }: RowActionsProps) {
  const access = useWriteAccess(table);
  // What a dialog is about is fixed as it opens, whatever the page behind it then loads.
  const [editing, setEditing] = useState<Row[] | null>(null);
  const [deleting, setDeleting] = useState<string | null>(null);
  const isSingleton = table.hiddenAttributes.some(({ name }) => name === '_singleton');
  const hasRows = rows !== undefined && rows.length > 0 && (table.primaryKey.length > 0 || isSingleton);
  const isEditable = table.attributes.some(({ inKey, generated }) => !inKey && !generated);

  return (
    <>
      {access.update && hasRows && isEditable && (
        <Button size="sm" onClick={() => setEditing(rows)}>
          <Pencil /> Edit
        </Button>
      )}
      {access.delete && (rows ? hasRows : !isUnrestricted(where)) && (
        <Button
          size="sm"
          className="text-danger"
          onClick={() =>
            setDeleting(rows ? keysRestriction(rows.map((row) => keyOf(table, row))) || 'true' : where)
          }
        >
          <Trash2 /> {rows ? 'Delete' : 'Delete matching'}
        </Button>
      )}
      {editing && <EditDialog table={table} rows={editing} onClose={() => setEditing(null)} />}
      {deleting !== null && (
        <DeleteDialog
          table={table}
          where={deleting}
          onClose={() => setDeleting(null)}
          onDeleted={onDeleted}
        />
      )}
    </>
  );
}
