'use client';

import { Workflow } from 'lucide-react';
import { useSearchParams, useSelectedLayoutSegment } from 'next/navigation';
import { PopulateButton } from '@/components/jobs/populate-button';
import { Button } from '@/components/ui/button';
import { Link } from '@/components/ui/link';
import { LinkTabs } from '@/components/ui/tabs';
import { TierBadge } from '@/components/ui/tier-icon';
import { isAutoPopulated, qualifiedName } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { neighbourhood } from '@/lib/diagram/algebra/compose';
import { diagramLink, schemaLink, tableLink } from '@/lib/links';

interface Tab {
  label: string;
  below?: string;
  /** Other pages that count as this tab. */
  covers?: string[];
  keepsRestriction?: boolean;
}

function tabsOf(table: Table, mayInsert: boolean): Tab[] {
  return [
    { label: 'Rows', covers: ['row', 'value', 'enter-many'], keepsRestriction: true },
    { label: 'Summary', below: 'summary', keepsRestriction: true },
    ...(mayInsert
      ? [
          { label: 'Enter', below: 'enter' },
          { label: 'Import', below: 'import' },
        ]
      : []),
    ...(isAutoPopulated(table) ? [{ label: 'Progress', below: 'populate' }] : []),
    { label: 'Definition', below: 'definition' },
    { label: 'History', below: 'history' },
  ];
}

export function TableHeader({ table, mayInsert }: { table: Table; mayInsert: boolean }) {
  const segment = useSelectedLayoutSegment() ?? undefined;
  const search = useSearchParams();
  const restriction = { where: search.get('where'), add: search.get('add') };
  const tabs = tabsOf(table, mayInsert).map(({ label, below, covers, keepsRestriction }) => ({
    label,
    href: tableLink(table, below, keepsRestriction ? restriction : undefined),
    active: segment === below || (covers?.includes(segment ?? '') ?? false),
  }));
  return (
    <div className="shrink-0 border-b px-4 pt-2.5">
      <div className="flex min-h-7 items-center gap-2.5">
        <h1 className="truncate text-base font-semibold tracking-tight">
          <Link href={schemaLink(table.schema)} className="font-normal text-muted hover:underline">
            {table.schema}
          </Link>
          <span className="font-normal text-muted">.</span>
          {table.className}
        </h1>
        <TierBadge tier={table.tier} />
        <p title={table.comment} className="min-w-0 flex-1 basis-0 truncate text-muted max-sm:invisible">
          {table.comment}
        </p>
        <Button asChild size="sm" variant="ghost">
          <Link href={diagramLink({ show: neighbourhood(table), select: qualifiedName(table) })}>
            <Workflow /> <span className="max-sm:sr-only">Show in diagram</span>
          </Link>
        </Button>
        {segment !== 'populate' && <PopulateButton table={table} where={restriction.where ?? undefined} />}
      </div>
      <LinkTabs label="Pages of this table" tabs={tabs} className="-mb-px" />
    </div>
  );
}
