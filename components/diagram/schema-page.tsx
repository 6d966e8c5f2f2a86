import { Table2, Workflow } from 'lucide-react';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { Link } from '@/components/ui/link';
import { Page, PageHeader } from '@/components/ui/page';
import { SimpleTable, Td, Th } from '@/components/ui/simple-table';
import { TableName } from '@/components/ui/table-name';
import { tierLabels } from '@/components/ui/tier-icon';
import { ancestors, descendants, topologicalOrder } from '@/lib/catalog/graph';
import type { Catalog, Schema, Table, TableId } from '@/lib/catalog/types';
import { wordText } from '@/lib/diagram/algebra/names';
import { mostTablesAtOnce } from '@/lib/diagram/overview';
import { formatBytes, formatEstimate, plural } from '@/lib/format';
import { diagramLink, schemaLink } from '@/lib/links';
import { MiniDiagram } from './mini-diagram';

const generations = { legacy: 'DataJoint 0.x or MATLAB', modern: 'DataJoint 2' };

export function SchemaPage({ catalog, schema }: { catalog: Catalog; schema: Schema }) {
  const tables = topologicalOrder(catalog, schema.tables).flatMap((id) => catalog.tables[id] ?? []);
  const bytes = tables.reduce((sum, table) => sum + (table.bytes ?? 0), 0);
  const schemasOf = (ids: Set<TableId>): string[] =>
    [...new Set([...ids].flatMap((id) => catalog.tables[id]?.schema ?? []))]
      .filter((name) => name !== schema.name)
      .sort();

  return (
    <Page>
      <PageHeader
        title={
          <>
            {schema.name} {schema.generation && <Badge>{generations[schema.generation]}</Badge>}
          </>
        }
        description={
          <p>
            {plural(tables.length, 'table')}
            {bytes > 0 && `, about ${formatBytes(bytes)}`}.
            <SchemaList lead="Depends on" names={schemasOf(ancestors(catalog, schema.tables, 1))} />
            <SchemaList lead="Used by" names={schemasOf(descendants(catalog, schema.tables, 1))} />
          </p>
        }
        actions={
          <Button asChild>
            <Link href={diagramLink({ show: wordText(schema.name) })}>
              <Workflow /> Show in diagram
            </Link>
          </Button>
        }
      />
      {tables.length === 0 ? (
        <EmptyState icon={<Table2 />} title="No tables">
          None has been declared in this schema, or your database account may not see them.
        </EmptyState>
      ) : (
        <TableList tables={tables} />
      )}
      {tables.length > 1 && tables.length <= mostTablesAtOnce && (
        <Card title="How they fit together">
          <MiniDiagram tables={schema.tables} />
        </Card>
      )}
    </Page>
  );
}

function SchemaList({ lead, names }: { lead: string; names: string[] }) {
  if (names.length === 0) return null;
  return (
    <>
      {` ${lead} `}
      {names.map((name, index) => (
        <span key={name}>
          <Link
            href={schemaLink(name)}
            className="text-ink underline decoration-line-strong underline-offset-2"
          >
            {name}
          </Link>
          {index < names.length - 1 ? ', ' : '.'}
        </span>
      ))}
    </>
  );
}

function TableList({ tables }: { tables: Table[] }) {
  return (
    <Card flush>
      <SimpleTable label="Tables, parents first">
        <thead>
          <tr>
            <Th>Table</Th>
            <Th>Tier</Th>
            <Th>Comment</Th>
            <Th>Primary key</Th>
            <Th numeric>Rows, estimated</Th>
            <Th numeric>Size</Th>
          </tr>
        </thead>
        <tbody>
          {tables.map((table) => (
            <tr key={table.id} className="hover:bg-subtle/60">
              <Td className={table.master ? 'pl-7' : undefined}>
                <TableName table={table} hideSchema />
              </Td>
              <Td className="whitespace-nowrap text-muted">{tierLabels[table.tier]}</Td>
              <Td className="min-w-56">{table.comment}</Td>
              <Td className="min-w-48 font-mono text-xs text-muted">{table.primaryKey.join(', ')}</Td>
              <Td numeric>{table.rowEstimate !== null && formatEstimate(table.rowEstimate)}</Td>
              <Td numeric className="whitespace-nowrap text-muted">
                {table.bytes !== null && formatBytes(table.bytes)}
              </Td>
            </tr>
          ))}
        </tbody>
      </SimpleTable>
    </Card>
  );
}
