'use client';

import { useQuery, useQueryClient } from '@tanstack/react-query';
import { Box } from 'lucide-react';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { cn } from '@/components/ui/cn';
import { EmptyState } from '@/components/ui/empty-state';
import { ErrorPanel } from '@/components/ui/error-panel';
import { formatBytes } from '@/lib/format';
import { Link } from '@/components/ui/link';
import { Notice } from '@/components/ui/notice';
import { Page } from '@/components/ui/page';
import { Skeleton } from '@/components/ui/skeleton';
import { findAttribute } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { rowLink, rowsLink } from '@/lib/links';
import type { DownloadFormat, ValueContent, ValueView } from '@/lib/values/blob/views';
import { formatKey } from '@/lib/values/format';
import { Choice, Toolbar } from './controls';
import { DownloadMenu } from './download-menu';
import { failureLabel } from './failure-label';
import { FilePanel } from './file-panel';
import { PartPanel, viewsOf } from './part-panel';
import { readKeys } from './row-keys';
import { valueQuery, type Place } from './use-value';
import { ValueTrail } from './value-trail';
import { ValueTree } from './value-tree';
import { useViewerState } from './viewer-state';

function formatsOf(content: ValueContent | undefined): DownloadFormat[] {
  if (!content || content.kind === 'null' || content.kind === 'folder') return [];
  if (content.kind === 'undecoded') return content.formats;
  return content.kind === 'value' ? [...content.part.formats, 'original'] : ['original'];
}

export function ValueViewer({ table }: { table: Table }) {
  const { state, go } = useViewerState();
  const queries = useQueryClient();
  const { attribute, key, where, file, path } = state;
  const whole: Place = { table, attribute, key, where, file };
  const root = useQuery({ ...valueQuery<ValueView>(whole, 'view'), enabled: attribute !== '' });
  const rootContent = root.data?.content;
  const value = rootContent?.kind === 'value' ? rootContent : undefined;
  const place = { ...whole, path: value ? path : '', version: value?.version };
  const below = useQuery({ ...valueQuery<ValueView>(place, 'view'), enabled: !!place.path });
  const { data, error } = place.path ? below : root;

  if (!attribute) {
    const action = (
      <Button asChild>
        <Link href={rowsLink(table)}>Show the rows</Link>
      </Button>
    );
    return (
      <EmptyState icon={<Box />} title="No value is chosen" action={action}>
        Open a blob or file from one of the table&apos;s rows.
      </EmptyState>
    );
  }

  const declared = findAttribute(table, attribute);
  const blobs = table.attributes.filter(({ type }) => type.kind === 'blob');
  const [rowKey] = readKeys(key);
  const formats = formatsOf(data?.content);
  // A plain dict or struct stays beside whichever of its parts is open.
  const tree =
    value && viewsOf(value.part)[0]?.value === 'tree' && value.part.tree?.count ? value.part.tree : undefined;
  const reload = () => void queries.resetQueries({ queryKey: ['data', 'value'] });

  return (
    <Page className="max-w-[96rem] gap-3">
      <div className="flex flex-wrap items-start gap-x-4 gap-y-2">
        <div className="flex min-w-0 flex-1 basis-64 flex-col gap-1">
          <ValueTrail />
          <Toolbar className="gap-x-2 gap-y-1 text-muted">
            <Link
              href={rowKey ? rowLink(table, rowKey) : rowsLink(table, where ?? '')}
              className="wrap-anywhere text-accent hover:underline"
            >
              {(rowKey ? formatKey(rowKey) : where) || 'The row'}
            </Link>
            {declared && <Badge className="font-mono">{declared.declaredType}</Badge>}
            {value?.matlab && <Badge title="MATLAB can read this blob">MATLAB-readable</Badge>}
            <span className="wrap-anywhere">
              {[
                !file && declared?.type.kind === 'blob' && declared.type.content !== 'npy' && root.data?.name,
                typeof root.data?.bytes === 'number' && `${formatBytes(root.data.bytes)} stored`,
                declared?.comment,
              ]
                .filter(Boolean)
                .join(' · ')}
            </span>
          </Toolbar>
        </div>
        <Toolbar className="gap-x-2">
          {blobs.length > 1 && (
            <Choice
              label="Attribute"
              value={attribute}
              onChange={(event) => go({ attribute: event.target.value, file: '' })}
            >
              {blobs.map(({ name }) => (
                <option key={name}>{name}</option>
              ))}
            </Choice>
          )}
          {formats.length > 0 && <DownloadMenu place={place} formats={formats} />}
        </Toolbar>
      </div>
      {root.data?.custom && (
        <Notice>
          This is what is stored. What it means is in the Python code for{' '}
          <code>{declared?.declaredType}</code>.
        </Notice>
      )}
      <div
        className={cn(
          'grid grid-cols-1 items-start gap-3',
          tree && path && 'lg:grid-cols-[minmax(18rem,1fr)_minmax(0,2fr)]',
        )}
      >
        {tree && (
          <Card title={value!.part.type} className={cn(!path && 'max-w-4xl')}>
            <ValueTree
              key={attribute + file + value!.version}
              place={{ ...place, path: '' }}
              count={tree.count}
              known={tree.children}
            />
          </Card>
        )}
        {error ? (
          <ErrorPanel title={failureLabel(error)} error={error} onRetry={reload} />
        ) : !data ? (
          <Skeleton className="h-96" />
        ) : (
          (!tree || path) && <Content key={attribute + file + path} place={place} view={data} />
        )}
      </div>
    </Page>
  );
}

function Content({ place, view: { content, name } }: { place: Place; view: ValueView }) {
  switch (content.kind) {
    case 'value':
      return <PartPanel place={place} part={content.part} />;
    case 'null':
      return <EmptyState title="NULL">This row has no {place.attribute}.</EmptyState>;
    case 'undecoded':
      return (
        <Notice tone="warning" title={failureLabel(content.error)}>
          {content.error.message} It can still be downloaded.
        </Notice>
      );
    default:
      return <FilePanel place={place} name={name ?? place.attribute} content={content} />;
  }
}
