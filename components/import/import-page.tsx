'use client';

import { CircleCheck } from 'lucide-react';
import { useState } from 'react';
import { useCatalog } from '@/components/api/use-catalog';
import { LookupNote } from '@/components/forms/lookup-note';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { Link } from '@/components/ui/link';
import { Page } from '@/components/ui/page';
import type { Table } from '@/lib/catalog/types';
import type { ImportReport } from '@/lib/curation/import/types';
import { plural } from '@/lib/format';
import { tableLink } from '@/lib/links';
import { FileChooser } from './file-chooser';
import { FileReview } from './file-review';

export function ImportPage({ table: given }: { table: Table }) {
  const table = useCatalog().tables[given.id] ?? given;
  const [file, setFile] = useState<File>();
  const [done, setDone] = useState<ImportReport>();

  if (done) {
    const others = [
      done.updated > 0 && `${plural(done.updated, 'row')} updated`,
      done.skipped > 0 && `${plural(done.skipped, 'row')} skipped`,
    ];
    return (
      <div role="status">
        <EmptyState
          icon={<CircleCheck className="text-success" />}
          title={`${plural(done.inserted, 'row')} imported into ${table.className}`}
          action={
            <>
              <Button asChild variant="primary">
                <Link href={tableLink(table)}>Show the table</Link>
              </Button>
              <Button onClick={() => setDone(undefined)}>Import another file</Button>
            </>
          }
        >
          {others.filter(Boolean).join(', ')}
        </EmptyState>
      </div>
    );
  }

  return (
    <Page className={file ? 'max-w-none' : 'max-w-4xl'}>
      <LookupNote table={table} />
      {file ? (
        <FileReview
          table={table}
          file={file}
          onLeave={(report) => {
            setFile(undefined);
            setDone(report);
          }}
        />
      ) : (
        <FileChooser table={table} onChoose={setFile} />
      )}
    </Page>
  );
}
