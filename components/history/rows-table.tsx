import { SimpleTable, Td, Th } from '@/components/ui/simple-table';
import { ValueText } from '@/components/ui/value-text';
import { Link } from '@/components/ui/link';
import type { Table } from '@/lib/catalog/types';
import type { RowChange } from '@/lib/curation/history/chunks';
import { rowLink } from '@/lib/links';
import { formatValue, keyOf } from '@/lib/values/format';
import type { Row, Value } from '@/lib/values/types';

const differs = (before: Value | undefined, after: Value | undefined): boolean =>
  JSON.stringify(before) !== JSON.stringify(after);

function Change({ before, after }: { before: Value | undefined; after: Value | undefined }) {
  return (
    <>
      <del className="rounded bg-danger-soft px-1">
        <ValueText value={before} />
      </del>
      <span className="px-1 text-muted">→</span>
      <ins className="rounded bg-success-soft px-1 no-underline">
        <ValueText value={after} />
      </ins>
    </>
  );
}

/** A few rows. Where one has both versions, only the key and what changed are shown. */
export function RowsTable({ table, rows, label }: { table: Table; rows: RowChange[]; label: string }) {
  const isKnown = (name: string, row: Row | undefined): boolean =>
    row !== undefined && Object.hasOwn(row, name);
  const attributes = table.attributes.filter(({ name, inKey }) =>
    rows.some(({ before, after }) =>
      before && after && !inKey ? differs(before[name], after[name]) : isKnown(name, before ?? after),
    ),
  );
  return (
    <SimpleTable label={label} className="max-h-80 rounded-md border bg-surface">
      <thead>
        <tr>
          {attributes.map(({ name, inKey }) => (
            <Th key={name} className={inKey ? 'font-semibold text-ink' : undefined}>
              {name}
            </Th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ before, after }, place) => (
          <tr key={place}>
            {attributes.map(({ name, inKey }) => {
              const row = after ?? before ?? {};
              const isChanged = before && after && differs(before[name], after[name]);
              const value = isKnown(name, row) && <ValueText value={row[name]} />;
              return (
                <Td
                  key={name}
                  title={formatValue(row[name])}
                  className={isChanged ? 'wrap-anywhere' : 'max-w-64 truncate tabular-nums'}
                >
                  {isChanged ? (
                    <Change before={before[name]} after={after[name]} />
                  ) : inKey && after ? (
                    <Link href={rowLink(table, keyOf(table, after))} className="text-accent hover:underline">
                      {value}
                    </Link>
                  ) : (
                    value
                  )}
                </Td>
              );
            })}
          </tr>
        ))}
      </tbody>
    </SimpleTable>
  );
}
