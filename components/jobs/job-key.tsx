'use client';

import { useCatalog } from '@/components/api/use-catalog';
import { Link } from '@/components/ui/link';
import { ValueText } from '@/components/ui/value-text';
import { parentKeys, tableId } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { formatCount } from '@/lib/format';
import type { Job } from '@/lib/jobs/types';
import { rowLink } from '@/lib/links';
import { formatValue } from '@/lib/values/format';
import type { RowKey } from '@/lib/values/types';

/** The rows that a job's key is made of, the parent with the longest key first. */
export function useParentRows({ schema, name, key }: Job): { table: Table; key: RowKey }[] {
  const catalog = useCatalog();
  return parentKeys(catalog, tableId(schema, name))
    .filter(({ attributes }) => key && attributes.every(({ child }) => child in key))
    .flatMap(({ parent, attributes }) => {
      const table = catalog.tables[parent];
      return table
        ? {
            table,
            key: Object.fromEntries(attributes.map((pair) => [pair.parent, key?.[pair.child] ?? null])),
          }
        : [];
    })
    .sort((one, other) => other.table.primaryKey.length - one.table.primaryKey.length);
}

export function KeyText({ value }: { value: RowKey }) {
  return (
    <span className="font-mono text-xs wrap-anywhere">
      {Object.entries(value).map(([name, item]) => (
        <span key={name} className="mr-1 last:mr-0">
          <span className="text-muted">{name}=</span>
          <ValueText value={item} />{' '}
        </span>
      ))}
    </span>
  );
}

/** Some of the keys that are stuck, short enough for a phone: the names once, then each key's values. */
export function KeySample({ keys, count }: { keys: RowKey[]; count: number }) {
  const [first] = keys;
  if (!first) return null;
  const names = Object.keys(first);
  const shown = keys
    .filter((key) => Object.keys(key).join() === names.join())
    .map((key) => Object.values(key).map(formatValue).join(' · '))
    .sort();
  return (
    <span className="mt-1 flex flex-wrap items-baseline gap-1 text-xs wrap-anywhere">
      <span className="mr-1 text-muted">{names.join(' · ')}</span>
      <span className="flex flex-wrap items-baseline gap-1">
        {shown.map((text, place) => (
          <span key={place} className="rounded border px-1 font-medium tabular-nums">
            {text}
          </span>
        ))}
        {count > shown.length && (
          <span className="text-muted">and {formatCount(count - shown.length)} more</span>
        )}
      </span>
    </span>
  );
}

/** Leads to the row that the job works from. */
export function JobKey({ job }: { job: Job }) {
  const [parent] = useParentRows(job);
  if (!job.key) return <span className="text-muted italic">The job table does not hold its key</span>;
  if (!parent) return <KeyText value={job.key} />;
  return (
    <Link
      href={rowLink(parent.table, parent.key)}
      title={`Open its row in ${parent.table.className}`}
      className="inline-block min-h-6 hover:underline"
    >
      <KeyText value={job.key} />
    </Link>
  );
}
