import { Ban, Check, CircleAlert, Clock, LoaderCircle } from 'lucide-react';
import { toneClasses } from '@/components/ui/badge';
import { cn } from '@/components/ui/cn';
import { Link } from '@/components/ui/link';
import { formatCount } from '@/lib/format';
import { jobsLink } from '@/lib/jobs/links';
import type { Matrix, MatrixCell } from '@/lib/jobs/types';
import { rowsLink, tableLink } from '@/lib/links';
import { keyRestriction } from '@/lib/query/restriction/build';
import type { RowKey } from '@/lib/values/types';

export const cellLooks = {
  done: { Icon: Check, tone: 'success' },
  reserved: { Icon: LoaderCircle, tone: 'accent' },
  waiting: { Icon: Clock, tone: 'neutral' },
  failed: { Icon: CircleAlert, tone: 'danger' },
  ignored: { Icon: Ban, tone: 'neutral' },
} as const;

function stateOf({ total, done, reserved, errors, ignored }: MatrixCell): keyof typeof cellLooks {
  if (done >= total) return 'done';
  if (errors > 0) return 'failed';
  if (reserved > 0) return 'reserved';
  return done + ignored >= total ? 'ignored' : 'waiting';
}

interface Props {
  cell: MatrixCell | null;
  column: Matrix['columns'][number];
  rowKey: RowKey;
}

export function Cell({ cell, column, rowKey }: Props) {
  if (!cell)
    return (
      <span className="text-muted" title={column.problem ?? undefined}>
        ?
      </span>
    );
  if (cell.total === 0)
    return (
      <span role="img" aria-label="No keys yet" title="No keys yet" className="text-muted">
        ·
      </span>
    );
  const state = stateOf(cell);
  const { Icon, tone } = cellLooks[state];
  const where = keyRestriction(
    Object.fromEntries(Object.entries(column.attributes).map(([name, as]) => [as, rowKey[name] ?? null])),
  );
  const href = {
    done: rowsLink(column, where),
    waiting: cell.done > 0 ? rowsLink(column, where) : tableLink(column, 'populate', { where }),
    failed: jobsLink(column, { status: 'error', where }),
    reserved: jobsLink(column, { status: 'reserved', where }),
    ignored: jobsLink(column, { status: 'ignore', where }),
  }[state];
  const counts = `${formatCount(cell.done)}/${formatCount(cell.total)}`;
  const label = `${column.className} for ${Object.values(rowKey).join(', ')}: ${state}, ${counts} done`;
  return (
    <Link
      href={href}
      aria-label={label}
      title={label}
      className={cn(
        'flex h-6 min-w-12 items-center justify-center gap-1 rounded px-1.5 text-xs tabular-nums hover:ring-1',
        toneClasses[tone],
      )}
    >
      <Icon aria-hidden className="size-3.5" /> {cell.total > 1 && counts}
    </Link>
  );
}
