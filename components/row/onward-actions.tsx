import { ChevronDown, CopyPlus, ListPlus, Play } from 'lucide-react';
import { useCatalog } from '@/components/api/use-catalog';
import { useWriteAccessOf } from '@/components/edit/use-write-access';
import { Button } from '@/components/ui/button';
import { Link } from '@/components/ui/link';
import { Menu, MenuContent, MenuItem, MenuLabel, MenuTrigger } from '@/components/ui/menu';
import { TableName } from '@/components/ui/table-name';
import { descendants, topologicalOrder } from '@/lib/catalog/graph';
import { isAutoPopulated, qualifiedName } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { entryTargets } from '@/lib/curation/insert/entry-targets';
import { tableLink } from '@/lib/links';
import { printRelated } from '@/lib/query/restriction/print';
import { routeChoices } from '@/lib/query/routes/choose';
import type { RowKey } from '@/lib/values/types';

interface OnwardActionsProps {
  table: Table;
  /** Selects the rows to start from. */
  where: string;
  /** Their key, if there is just one. */
  rowKey?: RowKey;
}

/** What can be made from some rows: a copy, manual rows below them, or computed ones. Suspends for the catalog. */
export function OnwardActions({ table, where, rowKey }: OnwardActionsProps) {
  const catalog = useCatalog();
  const accessOf = useWriteAccessOf();
  const steps = topologicalOrder(catalog, descendants(catalog, [table.id]))
    .flatMap((id) => catalog.tables[id] ?? [])
    .filter((step) => isAutoPopulated(step) && step.can.insert);

  function populateLink(step: Table): string {
    const via = routeChoices(catalog, step, table).ambiguous ? 'any' : [];
    return tableLink(step, 'populate', {
      where: where && `has ${printRelated(qualifiedName(table), where, via)}`,
    });
  }

  return (
    <>
      {rowKey && table.primaryKey.length > 0 && accessOf(table).insert && (
        <Button asChild size="sm">
          <Link href={tableLink(table, 'enter', { duplicate: JSON.stringify(rowKey) })}>
            <CopyPlus /> Duplicate
          </Link>
        </Button>
      )}
      {entryTargets(catalog, table).some((target) => accessOf(target.table).insert) && (
        <Button asChild size="sm" title="Fill a manual table downstream with one row for each of these">
          <Link href={tableLink(table, 'enter-many', { where })}>
            <ListPlus /> {rowKey ? 'Enter downstream' : 'Enter for each'}
          </Link>
        </Button>
      )}
      {steps.length > 0 && (
        <Menu>
          <MenuTrigger asChild>
            <Button size="sm">
              <Play /> Populate downstream <ChevronDown className="text-muted" />
            </Button>
          </MenuTrigger>
          <MenuContent>
            <MenuLabel>For {rowKey ? 'this row' : 'these rows'} only</MenuLabel>
            {steps.map((step) => (
              <MenuItem key={step.id} asChild>
                <Link href={populateLink(step)}>
                  <TableName table={step} href={null} />
                </Link>
              </MenuItem>
            ))}
          </MenuContent>
        </Menu>
      )}
    </>
  );
}
