'use client';

import { use } from 'react';
import { toast } from 'sonner';
import { Button } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';
import { keyAttributes } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { formatKey } from '@/lib/values/format';
import type { RowKey } from '@/lib/values/types';
import { faultOf, type Draft } from './draft';
import { EntryForm } from './entry-form';
import { LookupNote } from './lookup-note';
import { PinnedRows } from './pins';

interface NewParentDialogProps {
  table: Table;
  known: Record<string, string>;
  /** What was searched for in vain, which is likely the new key. */
  typed: string;
  onClose: (key?: RowKey) => void;
}

export default function NewParentDialog({ table, known, typed, onClose }: NewParentDialogProps) {
  const [open, another] = keyAttributes(table).filter(({ name }) => !Object.hasOwn(known, name));
  const pinnedRows = use(PinnedRows);
  const text = typed.trim();
  const fits = text !== '' && open && !another && !open.autoIncrement && !faultOf(open, text);
  const row: Draft = { ...known, ...(fits && { [open.name]: text }) };
  return (
    <Dialog
      open
      persistent
      title={`New ${table.className}`}
      description={table.comment}
      className="max-w-2xl"
      onOpenChange={() => onClose()}
    >
      <div className="flex flex-col gap-4">
        <LookupNote table={table} />
        <EntryForm
          table={table}
          initial={{ row: { ...pinnedRows?.get(table.id), ...row }, parts: {} }}
          draftName={`parent ${JSON.stringify(row)}`}
          cancel={
            <Button variant="ghost" onClick={() => onClose()}>
              Cancel
            </Button>
          }
          onSaved={(key, pinned) => {
            pinnedRows?.set(table.id, pinned);
            toast.success(`Saved ${table.className} ${formatKey(key)}`);
            onClose(key);
          }}
        />
      </div>
    </Dialog>
  );
}
