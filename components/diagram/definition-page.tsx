'use client';

import { useCatalog } from '@/components/api/use-catalog';
import { PageSkeleton } from '@/components/shell/page-skeleton';
import { Card } from '@/components/ui/card';
import { Link } from '@/components/ui/link';
import { Page } from '@/components/ui/page';
import { SimpleTable, Td, Th } from '@/components/ui/simple-table';
import { TableName } from '@/components/ui/table-name';
import { childrenOf, parentsOf } from '@/lib/catalog/graph';
import { heirsOf, originOf } from '@/lib/catalog/inheritance';
import type { Attribute, Catalog, Table, TableId } from '@/lib/catalog/types';
import { inheriting } from '@/lib/diagram/algebra/compose';
import { plural } from '@/lib/format';
import { diagramLink, tableLink } from '@/lib/links';
import { KeyRound } from 'lucide-react';
import { DefinitionText } from './definition-text';
import { MiniDiagram } from './mini-diagram';
import { Relatives } from './relatives';
import { TableSize } from './table-size';

/** More children than this make a picture too wide to be of use beside the list. */
const mostChildrenDrawn = 10;

const definitionLink = (table: Table): string => tableLink(table, 'definition');

export function DefinitionPage({ id }: { id: TableId }) {
  const catalog = useCatalog();
  const table = catalog.tables[id];
  // A table declared a moment ago arrives with the next catalog.
  if (!table) return <PageSkeleton />;
  const nameOf = (relative: Table) => <TableName table={relative} href={definitionLink(relative)} />;
  const children = childrenOf(catalog, id);
  const drawn = [...parentsOf(catalog, id), ...(children.length > mostChildrenDrawn ? [] : children)];

  return (
    <Page>
      <Card
        title="Definition"
        actions={
          <span className="text-xs text-muted">
            <code>{table.name}</code> · <TableSize table={table} />
          </span>
        }
      >
        <DefinitionText catalog={catalog} table={table} />
      </Card>
      <Card title="Attributes" flush>
        <SimpleTable label="Attributes">
          <thead>
            <tr>
              <Th>Name</Th>
              <Th>Type</Th>
              <Th>Comes from</Th>
              <Th>Goes on to</Th>
              <Th>Comment</Th>
            </tr>
          </thead>
          <tbody>
            {table.attributes.map((attribute) => (
              <AttributeRow key={attribute.name} catalog={catalog} table={table} attribute={attribute} />
            ))}
          </tbody>
        </SimpleTable>
      </Card>
      <div className="grid gap-4 md:grid-cols-2">
        <Card title="Parents">
          <Relatives catalog={catalog} table={table} side="parents" nameOf={nameOf} />
        </Card>
        <Card title="Children">
          <Relatives catalog={catalog} table={table} side="children" nameOf={nameOf} />
        </Card>
      </div>
      {drawn.length > 0 && (
        <Card title={children.length > mostChildrenDrawn ? 'With its parents' : 'With its neighbours'}>
          <MiniDiagram tables={[id, ...drawn]} focus={id} hrefOf={(_, other) => definitionLink(other)} />
        </Card>
      )}
    </Page>
  );
}

function AttributeRow({
  catalog,
  table,
  attribute,
}: {
  catalog: Catalog;
  table: Table;
  attribute: Attribute;
}) {
  const ref = { table: table.id, attribute: attribute.name };
  const origin = originOf(catalog, ref);
  const source = origin.table === table.id ? undefined : catalog.tables[origin.table];
  const heirs = new Set(heirsOf(catalog, ref).map((heir) => heir.table)).size;
  return (
    <tr>
      <Td className="font-mono text-xs font-semibold whitespace-nowrap">
        {attribute.name}
        {attribute.inKey && (
          <KeyRound role="img" aria-label="in the primary key" className="ml-1.5 inline size-3 text-accent" />
        )}
      </Td>
      <Td className="min-w-32 font-mono text-xs wrap-anywhere">
        {attribute.declaredType}
        {attribute.nullable && <span className="text-muted"> or null</span>}
      </Td>
      <Td className="whitespace-nowrap">
        {source && <TableName table={source} href={definitionLink(source)} />}
        {origin.attribute !== attribute.name && (
          <span className="ml-1.5 font-mono text-xs text-warning">{origin.attribute}</span>
        )}
      </Td>
      <Td className="whitespace-nowrap">
        {heirs > 0 && (
          <Link
            href={diagramLink({ show: inheriting(table, attribute.name) })}
            className="text-accent hover:underline"
          >
            {plural(heirs, 'table')}
          </Link>
        )}
      </Td>
      <Td className="min-w-48 text-muted">{attribute.comment}</Td>
    </tr>
  );
}
