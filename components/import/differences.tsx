import { Card } from '@/components/ui/card';
import { Link } from '@/components/ui/link';
import { SimpleTable, Td, Th } from '@/components/ui/simple-table';
import { ValueText } from '@/components/ui/value-text';
import type { Table } from '@/lib/catalog/types';
import type { ImportReport } from '@/lib/curation/import/types';
import { formatCount, plural } from '@/lib/format';
import { rowLink } from '@/lib/links';
import { formatKey } from '@/lib/values/format';

export function Differences({
  table,
  report: { differences, updated },
}: {
  table: Table;
  report: ImportReport;
}) {
  if (differences.length === 0) return null;
  const cut = updated > differences.length && (
    <span className="text-muted">The first {formatCount(differences.length)} are shown</span>
  );
  return (
    <Card flush title={`${plural(updated, 'stored row')} will change`} actions={cut}>
      <SimpleTable label="Differences" className="max-h-80">
        <thead>
          <tr>
            <Th numeric>Row</Th>
            <Th>Key</Th>
            <Th>Attribute</Th>
            <Th>Stored now</Th>
            <Th>After the import</Th>
          </tr>
        </thead>
        <tbody>
          {differences.flatMap(({ row, key, changes }) =>
            changes.map(({ attribute, stored, given }, at) => (
              <tr key={`${row} ${attribute}`}>
                <Td numeric className="w-14 text-muted">
                  {at === 0 && row}
                </Td>
                <Td>
                  {at === 0 && (
                    <Link href={rowLink(table, key)} target="_blank" className="text-accent hover:underline">
                      {formatKey(key)}
                    </Link>
                  )}
                </Td>
                <Td>{attribute}</Td>
                <Td className="wrap-anywhere text-muted">
                  <ValueText value={stored} />
                </Td>
                <Td className="font-medium wrap-anywhere">
                  <ValueText value={given} />
                </Td>
              </tr>
            )),
          )}
        </tbody>
      </SimpleTable>
    </Card>
  );
}
