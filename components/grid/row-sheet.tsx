import { Maximize2 } from 'lucide-react';
import { RowActions } from '@/components/edit/row-actions';
import type { TableQuery } from '@/components/query/use-table-query';
import { ContextButton } from '@/components/row/context-button';
import { RowValues } from '@/components/row/row-values';
import { Button } from '@/components/ui/button';
import { Sheet } from '@/components/ui/dialog';
import { Link } from '@/components/ui/link';
import { rowLink } from '@/lib/links';
import { formatKey, keyOf } from '@/lib/values/format';
import type { Row } from '@/lib/values/types';

interface RowSheetProps {
  query: TableQuery;
  row: Row;
  marked: string;
  onClose: () => void;
}

/** A row in full beside the grid, for the values that a cell cuts short. */
export function RowSheet({ query: { table, extended, references }, row, marked, onClose }: RowSheetProps) {
  const key = keyOf(table, row);
  return (
    <Sheet
      open
      onOpenChange={onClose}
      title={table.className}
      description={formatKey(key)}
      bodyClassName="p-0"
      footer={
        <>
          <RowActions table={table} rows={[row]} onDeleted={onClose} />
          <ContextButton table={table} rowKey={key} />
          {table.primaryKey.length > 0 && (
            <Button asChild size="sm" variant="primary">
              <Link href={rowLink(table, key)}>
                <Maximize2 /> Open its page
              </Link>
            </Button>
          )}
        </>
      }
    >
      {/* Takes the focus, which would otherwise go to the first link and open its preview. */}
      <div tabIndex={0} role="group" aria-label="Values" className="outline-none">
        <RowValues table={extended} references={references} row={row} marked={marked} />
      </div>
    </Sheet>
  );
}
