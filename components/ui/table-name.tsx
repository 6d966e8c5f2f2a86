import type { Table } from '@/lib/catalog/types';
import { tableLink } from '@/lib/links';
import { cn } from './cn';
import { Link } from './link';
import { TierIcon } from './tier-icon';

interface TableNameProps {
  table: Pick<Table, 'schema' | 'className' | 'tier'>;
  /** The table's page unless given; null for no link. */
  href?: string | null;
  hideSchema?: boolean;
  className?: string;
}

export function TableName({ table, href = tableLink(table), hideSchema, className }: TableNameProps) {
  const classes = cn('inline-flex max-w-full min-w-0 items-center gap-1.5 align-bottom', className);
  const name = (
    <>
      <TierIcon tier={table.tier} />
      <span className="truncate">
        {!hideSchema && <span className="font-normal text-muted">{table.schema}.</span>}
        <span className="font-medium">{table.className}</span>
      </span>
    </>
  );
  if (href === null) return <span className={classes}>{name}</span>;
  return (
    <Link href={href} className={cn(classes, 'hover:underline')}>
      {name}
    </Link>
  );
}
