'use client';

import { Download, FileSpreadsheet } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { apiUrl } from '@/components/api/client';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { cn } from '@/components/ui/cn';
import { Notice } from '@/components/ui/notice';
import { SimpleTable, Td, Th } from '@/components/ui/simple-table';
import { blankMeaning } from '@/components/forms/field-defaults';
import type { Table } from '@/lib/catalog/types';
import { mostBytes } from '@/lib/curation/import/types';
import { formatBytes } from '@/lib/format';
import { tableLink } from '@/lib/links';

export const pastedName = 'Pasted cells';

export function FileChooser({ table, onChoose }: { table: Table; onChoose: (file: File) => void }) {
  const input = useRef<HTMLInputElement>(null);
  const [isOver, setOver] = useState(false);
  const [failure, setFailure] = useState<string>();

  async function choose(file: File | undefined) {
    if (!file) return;
    if (file.size > mostBytes)
      return setFailure(
        `${file.name} is ${formatBytes(file.size)}, over the limit of ${formatBytes(mostBytes)}.`,
      );
    // A copy, so that what is imported is what was previewed, even if the file is saved again meanwhile.
    const bytes = await file.arrayBuffer().catch(() => undefined);
    if (bytes) onChoose(new File([bytes], file.name, { lastModified: file.lastModified }));
    else setFailure(`${file.name} cannot be read.`);
  }

  useEffect(() => {
    function paste({ clipboardData, target }: ClipboardEvent) {
      const text = clipboardData?.getData('text/plain');
      if (text?.trim() && !(target instanceof HTMLInputElement)) onChoose(new File([text], pastedName));
    }
    document.addEventListener('paste', paste);
    return () => document.removeEventListener('paste', paste);
  }, [onChoose]);

  const template = (format: string, label: string) => (
    <Button asChild size="sm">
      <a download href={apiUrl(tableLink(table, 'template'), { format })}>
        <Download /> {label}
      </a>
    </Button>
  );

  return (
    <>
      <div
        className={cn(
          'flex flex-col items-center gap-2 rounded-lg border border-dashed border-line-strong bg-surface px-4 py-8 text-center',
          isOver && 'border-accent bg-accent-soft',
        )}
        onDragOver={(event) => {
          event.preventDefault();
          setOver(true);
        }}
        onDragLeave={() => setOver(false)}
        onDrop={(event) => {
          event.preventDefault();
          setOver(false);
          void choose(event.dataTransfer.files[0]);
        }}
      >
        <FileSpreadsheet aria-hidden className="size-7 text-muted" />
        <p className="text-base font-semibold">Drop a CSV, TSV or Excel file here</p>
        <p className="text-muted">You see every row’s problems before anything is saved.</p>
        <input
          ref={input}
          type="file"
          hidden
          aria-label="File to import"
          accept=".csv,.tsv,.txt,.tab,.xlsx,.xlsm"
          onChange={({ target }) => choose(target.files?.[0])}
        />
        <Button variant="primary" className="mt-1" onClick={() => input.current?.click()}>
          Choose a file
        </Button>
        <textarea
          aria-label="Paste cells"
          rows={1}
          value=""
          placeholder="or paste cells copied from a spreadsheet"
          className="mt-1 h-8 w-full max-w-xs resize-none rounded-md border px-2 py-1.5 text-center placeholder:text-muted"
          onChange={({ target }) =>
            /[\t\n]/.test(target.value.trim()) && onChoose(new File([target.value], pastedName))
          }
        />
      </div>
      {failure && <Notice tone="danger">{failure}</Notice>}
      <Card
        flush
        title="Columns"
        actions={
          <>
            {template('xlsx', 'Excel template')}
            {template('csv', 'CSV template')}
          </>
        }
      >
        <SimpleTable label={`Columns of a file for ${table.className}`}>
          <thead>
            <tr>
              <Th>Header</Th>
              <Th>Type</Th>
              <Th>If blank or absent</Th>
              <Th>Meaning</Th>
            </tr>
          </thead>
          <tbody>
            {table.attributes
              .filter(({ generated }) => !generated)
              .map((attribute) => (
                <tr key={attribute.name}>
                  <Td className="font-medium">{attribute.name}</Td>
                  <Td className="font-mono text-xs text-muted">{attribute.declaredType}</Td>
                  <Td className="whitespace-nowrap">
                    {blankMeaning(attribute) ?? <span className="font-medium">Required</span>}
                  </Td>
                  <Td className="min-w-48 text-muted">{attribute.comment}</Td>
                </tr>
              ))}
          </tbody>
        </SimpleTable>
      </Card>
    </>
  );
}
