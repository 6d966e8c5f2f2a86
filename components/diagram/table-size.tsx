import type { Table } from '@/lib/catalog/types';
import { formatBytes, formatEstimate } from '@/lib/format';

export function TableSize({ table: { rowEstimate, bytes } }: { table: Table }) {
  const parts = [
    rowEstimate !== null && `${formatEstimate(rowEstimate)} rows`,
    bytes !== null && formatBytes(bytes),
  ];
  return <span title="As the database server estimates them">{parts.filter(Boolean).join(' · ')}</span>;
}
