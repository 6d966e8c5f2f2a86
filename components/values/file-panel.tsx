'use client';

import { File, Folder } from 'lucide-react';
import { useState } from 'react';
import { Card } from '@/components/ui/card';
import { EmptyState } from '@/components/ui/empty-state';
import { formatBytes, plural } from '@/lib/format';
import { Notice } from '@/components/ui/notice';
import { SimpleTable, Td, Th } from '@/components/ui/simple-table';
import type { ValueContent } from '@/lib/values/blob/views';
import { TextBlock } from './part-panel';
import { valueUrl, type Place } from './use-value';
import { useViewerState } from './viewer-state';

interface FilePanelProps {
  place: Place;
  name: string;
  content: Exclude<ValueContent, { kind: 'null' | 'value' | 'undecoded' }>;
}

export function FilePanel({ place, name, content }: FilePanelProps) {
  const [broken, setBroken] = useState(false);
  const url = valueUrl(place, { format: 'original', inline: true });
  switch (content.kind) {
    case 'folder':
      return <FolderList place={place} {...content} />;
    case 'pdf':
      return <iframe title={name} src={url} className="h-[75vh] w-full rounded-lg border bg-surface" />;
    case 'image':
      if (broken)
        return <Notice tone="warning">The browser cannot draw this image. It may be damaged.</Notice>;
      return (
        <Card title="Image">
          <img
            src={url}
            alt={name}
            onError={() => setBroken(true)}
            className="max-h-[75vh] max-w-full min-w-48 bg-white object-contain object-left"
          />
        </Card>
      );
    default:
      return (
        <Card title={content.kind === 'text' ? 'Text' : 'Bytes'}>
          <div className="flex flex-col gap-2">
            <TextBlock {...content} />
          </div>
        </Card>
      );
  }
}

function FolderList({ place, entries, cut }: { place: Place } & Extract<ValueContent, { kind: 'folder' }>) {
  const { go } = useViewerState();
  const title = `Folder, ${cut ? 'showing the first ' : ''}${plural(entries.length, 'entry', 'entries')}`;
  return (
    <Card title={title} flush>
      {entries.length === 0 ? (
        <EmptyState title="The folder is empty" />
      ) : (
        <SimpleTable label="Files">
          <thead>
            <tr>
              <Th>Name</Th>
              <Th numeric>Size</Th>
            </tr>
          </thead>
          <tbody>
            {entries.map(({ name, folder, bytes }) => (
              <tr key={name + String(folder)}>
                <Td>
                  <button
                    type="button"
                    onClick={() => go({ file: place.file ? `${place.file}/${name}` : name })}
                    className="flex min-h-6 items-center gap-2 text-left text-accent hover:underline [&_svg]:size-3.5 [&_svg]:shrink-0 [&_svg]:text-muted"
                  >
                    {folder ? <Folder aria-hidden /> : <File aria-hidden />}
                    {name}
                  </button>
                </Td>
                <Td numeric className="whitespace-nowrap text-muted">
                  {folder ? 'folder' : bytes !== null && formatBytes(bytes)}
                </Td>
              </tr>
            ))}
          </tbody>
        </SimpleTable>
      )}
    </Card>
  );
}
