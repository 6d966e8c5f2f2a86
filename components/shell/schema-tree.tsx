'use client';

import { ChevronRight } from 'lucide-react';
import { useParams } from 'next/navigation';
import { useState } from 'react';
import { cn } from '@/components/ui/cn';
import { Link } from '@/components/ui/link';
import { TierIcon, tierLabels } from '@/components/ui/tier-icon';
import type { Tier } from '@/lib/catalog/types';
import { decodeSegment, schemaLink, tableLink } from '@/lib/links';
import type { OutlineSchema } from './outline';
import { SidebarLink } from './sidebar-link';

/** A pipeline with no more tables than this starts with every schema open. */
const fewTables = 40;

function reveal(link: HTMLAnchorElement | null): void {
  link?.scrollIntoView({ block: 'nearest' });
}

function SchemaTables({ schema, current }: { schema: OutlineSchema; current: string | null }) {
  const entry = (className: string, tier: Tier, master?: string) => (
    <li key={className}>
      <SidebarLink
        href={tableLink({ schema: schema.name, className })}
        active={className === current}
        ref={className === current ? reveal : undefined}
        title={`${className} (${tierLabels[tier]})`}
        icon={<TierIcon tier={tier} />}
        className={master ? 'pl-9' : 'pl-6'}
      >
        {master && className.startsWith(`${master}.`) ? className.slice(master.length + 1) : className}
      </SidebarLink>
    </li>
  );
  if (schema.tables.length === 0) return <p className="py-1 pl-6 text-xs text-muted">No tables</p>;
  return (
    <ul aria-label={schema.name} className="mb-1">
      {schema.tables.flatMap(({ className, tier, parts = [] }) => [
        entry(className, tier),
        ...parts.map((part) => entry(part, 'part', className)),
      ])}
    </ul>
  );
}

export function SchemaTree({ schemas }: { schemas: OutlineSchema[] }) {
  const params = useParams<{ schema?: string; table?: string }>();
  const currentSchema = params.schema && decodeSegment(params.schema);
  const [toggled, setToggled] = useState(new Map<string, boolean>());
  const isSmall = schemas.reduce((count, schema) => count + schema.tables.length, 0) <= fewTables;
  // Going to a table opens its schema, which then stays open.
  const [lastVisited, setLastVisited] = useState<string>();
  if (currentSchema && currentSchema !== lastVisited) {
    setLastVisited(currentSchema);
    setToggled(new Map(toggled).set(currentSchema, true));
  }

  if (schemas.length === 0) return <p className="px-2 text-muted">This account can see no schemas.</p>;
  return (
    <ul>
      {schemas.map((schema) => {
        const open = toggled.get(schema.name) ?? isSmall;
        const isCurrent = schema.name === currentSchema;
        return (
          <li key={schema.name}>
            <div
              className={cn(
                'flex h-7 items-center rounded-md max-md:h-9',
                isCurrent && !params.table ? 'bg-accent-soft text-accent' : 'hover:bg-line/60',
              )}
            >
              <button
                type="button"
                aria-expanded={open}
                aria-label={`Tables of ${schema.name}`}
                onClick={() => setToggled(new Map(toggled).set(schema.name, !open))}
                className="grid h-full w-6 shrink-0 place-items-center rounded-md text-muted -outline-offset-2 hover:text-ink"
              >
                <ChevronRight className={cn('size-3.5 transition-transform', open && 'rotate-90')} />
              </button>
              <Link
                href={schemaLink(schema.name)}
                title={schema.name}
                className="flex h-full min-w-0 flex-1 items-center pr-2 font-semibold -outline-offset-2"
              >
                <span className="truncate">{schema.name}</span>
              </Link>
            </div>
            {open && (
              <SchemaTables
                schema={schema}
                current={isCurrent && params.table ? decodeSegment(params.table) : null}
              />
            )}
          </li>
        );
      })}
    </ul>
  );
}
