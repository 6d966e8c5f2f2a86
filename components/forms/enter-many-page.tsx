'use client';

import { useQuery } from '@tanstack/react-query';
import { ListPlus } from 'lucide-react';
import { useQueryState } from 'nuqs';
import { api } from '@/components/api/client';
import { useCatalog } from '@/components/api/use-catalog';
import { useWriteAccessOf } from '@/components/edit/use-write-access';
import { PageSkeleton } from '@/components/shell/page-skeleton';
import { Card } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { ErrorPanel } from '@/components/ui/error-panel';
import { plural } from '@/lib/format';
import { Field, Select } from '@/components/ui/input';
import { Link } from '@/components/ui/link';
import { Page } from '@/components/ui/page';
import { qualifiedName } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { entryTargets, type EntryTarget } from '@/lib/curation/insert/entry-targets';
import { rowsLink, tableLink } from '@/lib/links';
import type { CountResponse, RowsResponse } from '@/lib/query/types';
import { formatValue } from '@/lib/values/format';
import { keySeparator } from './choice-list';
import { ForEachForm } from './for-each-form';

const sampleSize = 8;

function nameOf({ table, foreignKey }: EntryTarget): string {
  const renamed = foreignKey.attributes
    .filter(({ child, parent }) => child !== parent)
    .map(({ child }) => child);
  return qualifiedName(table) + (renamed.length > 0 ? ` as ${renamed.join(', ')}` : '');
}

export function EnterManyPage({ parent, where }: { parent: Table; where: string }) {
  const accessOf = useWriteAccessOf();
  const targets = entryTargets(useCatalog(), parent).filter(({ table }) => accessOf(table).insert);
  const [into, setInto] = useQueryState('into');
  const target =
    targets.find((candidate) => nameOf(candidate) === into) ??
    (targets.length === 1 ? targets[0] : undefined);
  const parents = useQuery({
    queryKey: ['data', 'enter-many', parent.id, where],
    refetchOnWindowFocus: false,
    async queryFn({ signal }) {
      const [{ count }, { rows }] = await Promise.all([
        api<CountResponse>(tableLink(parent, 'count'), { query: { where }, signal }),
        api<RowsResponse>(tableLink(parent, 'rows'), { query: { where, limit: sampleSize }, signal }),
      ]);
      return {
        count,
        keys: rows.map((row) => parent.primaryKey.map((name) => formatValue(row[name])).join(keySeparator)),
      };
    },
  });

  if (parents.error) {
    return (
      <Page className="max-w-3xl">
        <ErrorPanel
          title={`The rows of ${parent.className} cannot be counted`}
          error={parents.error}
          onRetry={parents.refetch}
        />
      </Page>
    );
  }
  if (!parents.data) return <PageSkeleton />;
  const { count, keys } = parents.data;
  if (targets.length === 0 || count === 0) {
    return (
      <EmptyState icon={<ListPlus />} title="There is nothing to enter">
        {count === 0
          ? `No row of ${parent.className} matches.`
          : `This account can write to no manual table whose key includes ${parent.className}.`}
      </EmptyState>
    );
  }

  return (
    <Page className="max-w-3xl">
      <Card
        title={`Enter for ${plural(count, 'row')} of ${parent.className}`}
        actions={
          <Link href={rowsLink(parent, where)} className="text-accent hover:underline">
            Show these rows
          </Link>
        }
      >
        <ul aria-label="The first of these rows" className="mb-3 flex flex-wrap items-center gap-1.5 text-xs">
          {keys.map((key) => (
            <li key={key} className="rounded bg-subtle px-1.5 py-0.5">
              {key}
            </li>
          ))}
          {count > keys.length && <li className="text-muted">and {plural(count - keys.length, 'other')}</li>}
        </ul>
        <Field label="Table to fill" hint={target?.table.comment}>
          <Select value={target ? nameOf(target) : ''} onChange={(event) => setInto(event.target.value)}>
            {!target && <option value="">Choose…</option>}
            {targets.map((candidate) => (
              <option key={`${candidate.table.id} ${candidate.foreignKey.name}`}>{nameOf(candidate)}</option>
            ))}
          </Select>
        </Field>
      </Card>
      {target && <ForEachForm key={nameOf(target)} {...{ parent, where, count }} {...target} />}
    </Page>
  );
}
