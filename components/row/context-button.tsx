import { Crosshair } from 'lucide-react';
import { Button } from '@/components/ui/button';
import type { Table } from '@/lib/catalog/types';
import type { RowKey } from '@/lib/values/types';
import { useRowContext } from './use-row-context';

export function ContextButton({ table, rowKey }: { table: Table; rowKey: RowKey }) {
  const { row, keep, clear } = useRowContext();
  if (table.primaryKey.length === 0) return null;
  const isKept = row?.table === table.id && table.primaryKey.every((name) => row.key[name] === rowKey[name]);
  return (
    <Button
      size="sm"
      aria-pressed={isKept}
      title="Restrict every table, and the diagram’s counts, to this row"
      className="aria-pressed:border-accent aria-pressed:bg-accent-soft aria-pressed:text-accent"
      onClick={() => (isKept ? clear() : keep({ table: table.id, key: rowKey }))}
    >
      <Crosshair /> Keep as context
    </Button>
  );
}
