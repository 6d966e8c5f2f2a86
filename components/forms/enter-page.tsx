'use client';

import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { toast } from 'sonner';
import { useCatalog } from '@/components/api/use-catalog';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Link } from '@/components/ui/link';
import { Notice } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import type { Table } from '@/lib/catalog/types';
import type { Copy } from '@/lib/curation/insert/copy-row';
import { rowLink, tableLink } from '@/lib/links';
import { formatKey } from '@/lib/values/format';
import type { RowKey } from '@/lib/values/types';
import { newPartRow } from './entry';
import { EntryForm } from './entry-form';
import { LookupNote } from './lookup-note';

interface EnterPageProps {
  table: Table;
  /** What the address fills in. */
  start: Copy;
  copiedKey?: RowKey;
  draftName: string;
}

export function EnterPage({ table: given, start, copiedKey, draftName }: EnterPageProps) {
  const table = useCatalog().tables[given.id] ?? given;
  const router = useRouter();
  const [saved, setSaved] = useState<RowKey[]>([]);
  const parts = Object.entries(start.parts).map(([name, rows]) => [name, rows.map((row) => newPartRow(row))]);
  const remember = (key: RowKey) => {
    toast.success(`Saved ${table.className} ${formatKey(key)}`);
    setSaved((earlier) => [key, ...earlier]);
  };

  return (
    <Page className="max-w-3xl">
      <LookupNote table={table} />
      {copiedKey && saved.length === 0 && (
        <Notice tone="accent">
          A copy of {formatKey(copiedKey)}, to be saved under a key of its own.
          {start.uncopied.length > 0 && ` Not copied: ${start.uncopied.join(', ')}.`}
        </Notice>
      )}
      <EntryForm
        table={table}
        initial={{ row: start.row, parts: Object.fromEntries(parts) }}
        draftName={draftName}
        onSavedAnother={remember}
        onSaved={(key) => {
          remember(key);
          if (table.can.select)
            router.push(Object.values(key).includes(null) ? tableLink(table) : rowLink(table, key));
        }}
        cancel={
          <Button asChild variant="ghost">
            <Link href={tableLink(table)}>Back to the rows</Link>
          </Button>
        }
      />
      {saved.length > 0 && (
        <Card title="Saved just now">
          <ul className="flex flex-col gap-1.5">
            {saved.map((key, at) => (
              <li key={saved.length - at} className="flex justify-between gap-3">
                <Link href={rowLink(table, key)} className="truncate text-accent hover:underline">
                  {formatKey(key) || table.className}
                </Link>
                <Link
                  href={tableLink(table, 'enter', { duplicate: JSON.stringify(key) })}
                  className="text-muted hover:underline"
                >
                  Duplicate
                </Link>
              </li>
            ))}
          </ul>
        </Card>
      )}
    </Page>
  );
}
