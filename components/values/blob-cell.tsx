'use client';

import { useQuery } from '@tanstack/react-query';
import { Box, Braces, ChartLine, File, Folder, TriangleAlert } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { apiUrl } from '@/components/api/client';
import { cn } from '@/components/ui/cn';
import { formatBytes } from '@/lib/format';
import { Link } from '@/components/ui/link';
import { ValueText } from '@/components/ui/value-text';
import type { Attribute, Table } from '@/lib/catalog/types';
import { tableLink } from '@/lib/links';
import type { Preview } from '@/lib/values/blob/views';
import type { BlobDescription, RowKey } from '@/lib/values/types';
import { failureLabel } from './failure-label';
import { valueLink } from './links';
import { loadPreview } from './load-preview';
import { paintPlane } from './paint-plane';

interface BlobCellProps {
  table: Table;
  attribute: Attribute;
  rowKey: RowKey;
  value: BlobDescription;
  /** -1 inside a grid that moves the focus itself. */
  tabIndex?: number;
  /** With a bigger picture, for a row's page. */
  large?: boolean;
}

/** MySQL reads all of a blob to give any of it, so rows that are larger on average wait for the pointer. */
const mostBytesUnasked = 2 ** 20;

/** A blob's type, size and a small picture, loaded once the cell is on screen. Links to the viewer. */
export function BlobCell({ table, attribute, rowKey, value, tabIndex, large }: BlobCellProps) {
  const link = useRef<HTMLAnchorElement>(null);
  const [wanted, setWanted] = useState(false);
  const type = attribute.type.kind === 'blob' ? attribute.type : null;
  const rowBytes = (table.bytes ?? 0) / Math.max(table.rowEstimate ?? 0, 1);
  const onRequest = type?.storage === 'column' && value.bytes === null && rowBytes > mostBytesUnasked;
  const addressable =
    table.primaryKey.length > 0 || table.hiddenAttributes.some(({ name }) => name === '_singleton');

  useEffect(() => {
    if (onRequest || !link.current) return;
    const observer = new IntersectionObserver((entries) => setWanted(entries.at(-1)!.isIntersecting));
    observer.observe(link.current);
    return () => observer.disconnect();
  }, [onRequest]);

  const query = useQuery({
    queryKey: ['data', 'preview', table.id, attribute.name, rowKey, value.bytes],
    queryFn: ({ signal }) => loadPreview(table, attribute.name, rowKey, signal),
    enabled: wanted,
    staleTime: 60_000,
    refetchOnWindowFocus: false,
  });
  if (!addressable) return <ValueText value={value} />;

  const failure = query.data && 'error' in query.data ? query.data.error : query.error;
  const preview = query.data && !('error' in query.data) ? query.data : undefined;
  const bytes = preview?.bytes ?? value.bytes;
  const label = preview?.type ?? value.name?.split('/').at(-1) ?? attribute.declaredType;
  const size = bytes === null ? undefined : formatBytes(bytes);
  const hint = onRequest && !wanted ? 'point to preview' : preview?.text;
  const custom = type?.content === 'custom' ? 'As stored: its meaning is in Python' : undefined;
  const original = {
    attribute: attribute.name,
    key: JSON.stringify(rowKey),
    format: 'original',
    inline: true,
  };

  return (
    <Link
      ref={link}
      href={valueLink(table, attribute.name, rowKey)}
      tabIndex={tabIndex}
      title={
        failure?.message ?? [value.name ?? label, size, preview?.text, custom].filter(Boolean).join('\n')
      }
      onPointerEnter={() => setWanted(true)}
      onFocus={() => setWanted(true)}
      className={cn(
        'group/blob flex min-h-6 max-w-full min-w-0 items-center gap-1.5 whitespace-nowrap [&>svg]:shrink-0',
        large
          ? 'flex-wrap gap-x-3 [--picture-height:4rem] [--picture-width:6rem] [--spark-width:16rem]'
          : 'text-xs [--picture-height:1.25rem] [--picture-width:2rem] [--spark-width:3.5rem]',
      )}
    >
      {failure ? (
        <>
          <TriangleAlert aria-hidden className="size-3.5 text-warning" />
          <span className="truncate text-warning group-hover/blob:underline">{failureLabel(failure)}</span>
        </>
      ) : (
        <>
          {pictureOf(preview, apiUrl(tableLink(table, 'value'), original), type?.content)}
          <span className="truncate">
            <span className="group-hover/blob:text-accent group-hover/blob:underline">{label}</span>
            <span className="text-muted">{[size, hint].map((part) => part && ` · ${part}`)}</span>
          </span>
        </>
      )}
    </Link>
  );
}

function pictureOf(preview: Preview | undefined, fileUrl: string, content?: string): ReactNode {
  if (preview?.spark) return <Sparkline heights={preview.spark} />;
  const frame = 'h-(--picture-height) w-(--picture-width) shrink-0 rounded-xs';
  if (preview?.picture) return <img src={fileUrl} alt="" className={`${frame} object-cover`} />;
  const { thumbnail, type = '' } = preview ?? {};
  if (thumbnail) {
    return (
      <canvas
        aria-hidden
        className={frame}
        ref={(canvas) => void (canvas && paintPlane(canvas, thumbnail, 'colour'))}
      />
    );
  }
  const isFile = content === 'attachment' || content === 'filepath' || content === 'object';
  const Icon =
    type === 'folder'
      ? Folder
      : isFile
        ? File
        : type === 'Plotly figure'
          ? ChartLine
          : /^(dict|struct)/.test(type)
            ? Braces
            : Box;
  return <Icon aria-hidden className="size-3.5 text-muted" />;
}

function Sparkline({ heights }: { heights: (number | null)[] }) {
  const path = heights
    .map((height, index) =>
      height === null ? '' : `${(heights[index - 1] ?? null) === null ? 'M' : 'L'}${index} ${100 - height}h0`,
    )
    .join('');
  return (
    <svg
      aria-hidden
      viewBox={`0 -5 ${heights.length - 1} 110`}
      preserveAspectRatio="none"
      className="h-(--picture-height) w-(--spark-width) max-w-full text-chart-1"
    >
      <path
        d={path}
        fill="none"
        stroke="currentColor"
        strokeLinecap="round"
        strokeLinejoin="round"
        vectorEffect="non-scaling-stroke"
      />
    </svg>
  );
}
