'use client';

import { Plus } from 'lucide-react';
import { useState } from 'react';
import { useCatalog } from '@/components/api/use-catalog';
import { useWriteAccessOf } from '@/components/edit/use-write-access';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Link } from '@/components/ui/link';
import { TableName } from '@/components/ui/table-name';
import { childKeys, qualifiedName } from '@/lib/catalog/lookup';
import type { Catalog, Schema, Table } from '@/lib/catalog/types';
import { formatEstimate, plural } from '@/lib/format';
import { schemaLink, tableLink } from '@/lib/links';

const tablesPerSchema = 4;
const schemasAtFirst = 9;

/** The tables that most others refer to are the ones that people come for. */
function mainTables(catalog: Catalog, schema: Schema): Table[] {
  const weight = ({ id, tier }: Table): number =>
    childKeys(catalog, id).length + (tier === 'manual' ? 2 : tier === 'lookup' ? -2 : 0);
  return schema.tables
    .flatMap((id) => catalog.tables[id] ?? [])
    .filter(({ master }) => !master)
    .sort((one, other) => weight(other) - weight(one))
    .slice(0, tablesPerSchema);
}

export function HomeSchemas() {
  const catalog = useCatalog();
  const accessOf = useWriteAccessOf();
  const [most, setMost] = useState(schemasAtFirst);
  const schemas = catalog.schemas.filter(({ tables }) => tables.length > 0);
  return (
    <>
      <div className="grid gap-4 sm:grid-cols-2 lg:grid-cols-3">
        {schemas.slice(0, most).map((schema) => (
          <Card
            key={schema.name}
            flush
            title={
              <Link href={schemaLink(schema.name)} className="truncate hover:underline">
                {schema.name}
              </Link>
            }
            actions={<span className="text-xs text-muted">{plural(schema.tables.length, 'table')}</span>}
          >
            <ul className="py-1">
              {mainTables(catalog, schema).map((table) => (
                <li key={table.id} className="flex h-8 items-center gap-2 px-3">
                  <TableName table={table} hideSchema className="mr-auto min-h-6" />
                  {!!table.rowEstimate && (
                    <span className="text-xs whitespace-nowrap text-muted tabular-nums">
                      {formatEstimate(table.rowEstimate)} rows
                    </span>
                  )}
                  {accessOf(table).insert && (
                    <Button asChild size="icon" variant="ghost" className="-mr-1.5">
                      <Link
                        href={tableLink(table, 'enter')}
                        aria-label={`Enter a row in ${qualifiedName(table)}`}
                        title="Enter a row"
                      >
                        <Plus />
                      </Link>
                    </Button>
                  )}
                </li>
              ))}
            </ul>
          </Card>
        ))}
      </div>
      {schemas.length > most && (
        <Button className="self-center" onClick={() => setMost(Infinity)}>
          Show {plural(schemas.length - most, 'more schema')}
        </Button>
      )}
    </>
  );
}
