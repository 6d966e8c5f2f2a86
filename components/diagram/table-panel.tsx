import { ArrowDownToLine, ArrowUpToLine, EyeOff, Focus, Plus, Route, Table2, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useWriteAccess } from '@/components/edit/use-write-access';
import { PopulateButton } from '@/components/jobs/populate-button';
import { useProgress } from '@/components/jobs/use-progress';
import { useContextCounts } from '@/components/row/use-row-context';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Link } from '@/components/ui/link';
import { TableName } from '@/components/ui/table-name';
import { TierBadge } from '@/components/ui/tier-icon';
import { isAutoPopulated, qualifiedName } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { neighbourhood, pathsBetween, removing } from '@/lib/diagram/algebra/compose';
import { tableText } from '@/lib/diagram/algebra/names';
import { statusOf } from './node-status';
import { formatCount } from '@/lib/format';
import { schemaLink, tableLink } from '@/lib/links';
import { DefinitionText } from './definition-text';
import { Relatives } from './relatives';
import { TablePicker } from './table-picker';
import { TableSize } from './table-size';
import type { Diagram } from './use-diagram';

function Section({ title, children }: { title: string; children: ReactNode }) {
  return (
    <section className="px-4 py-2.5">
      <h3 className="mb-1.5 text-xs font-medium text-muted">{title}</h3>
      {children}
    </section>
  );
}

export function TablePanel({ diagram, table }: { diagram: Diagram; table: Table }) {
  const { catalog, url, shown, show, select, redraw } = diagram;
  const access = useWriteAccess(table);
  const progress = useProgress({ enabled: isAutoPopulated(table) }).data?.byTable[table.id];
  const status = progress && statusOf([progress]);
  const name = tableText(table);
  const inContext = useContextCounts().data?.[table.id]?.count;
  const nameOf = (relative: Table) => (
    <button
      type="button"
      className="flex h-6 max-w-full items-center hover:underline"
      onClick={() => select(relative)}
    >
      <TableName table={relative} href={null} hideSchema={relative.schema === table.schema} />
    </button>
  );

  return (
    <aside
      aria-label={qualifiedName(table)}
      className="relative shrink-0 overflow-y-auto bg-surface pb-2 max-lg:h-[45%] max-lg:border-t lg:w-88 lg:border-l"
    >
      <header className="flex flex-col gap-2 border-b px-4 py-3">
        <h2 className="pr-7 text-base font-semibold tracking-tight wrap-anywhere">
          <Link href={schemaLink(table.schema)} className="font-normal text-muted hover:underline">
            {table.schema}
          </Link>
          <span className="font-normal text-muted">.</span>
          {table.className}
        </h2>
        {table.comment && <p className="-mt-1.5 wrap-anywhere text-muted">{table.comment}</p>}
        <p className="flex flex-wrap items-center gap-x-2 gap-y-1 text-xs text-muted">
          <TierBadge tier={table.tier} />
          <TableSize table={table} />
          {typeof inContext === 'number' && (
            <Badge tone="accent">{formatCount(inContext)} in the context</Badge>
          )}
          {status && (
            <Link href={tableLink(table, 'populate')} className="underline underline-offset-2">
              {status.text}
            </Link>
          )}
        </p>
        <div className="mt-1 flex flex-wrap gap-1.5">
          {table.can.select && (
            <Button asChild size="sm" variant="primary">
              <Link href={tableLink(table)}>
                <Table2 /> Browse
              </Link>
            </Button>
          )}
          {access.insert && (
            <Button asChild size="sm">
              <Link href={tableLink(table, 'enter')}>
                <Plus /> Enter
              </Link>
            </Button>
          )}
          <PopulateButton table={table} />
        </div>
        <Button
          variant="ghost"
          size="icon"
          aria-label="Close the panel"
          className="absolute top-2.5 right-2.5"
          onClick={() => select(null)}
        >
          <X />
        </Button>
      </header>

      <div
        role="group"
        aria-label="Show on the diagram"
        className="mb-1 flex flex-wrap gap-0.5 border-b px-2 py-1.5"
      >
        <Button variant="ghost" size="sm" onClick={() => show(neighbourhood(table))}>
          <Focus /> Focus
        </Button>
        <Button variant="ghost" size="sm" onClick={() => show(`ancestors(${name})`)}>
          <ArrowUpToLine /> Ancestors
        </Button>
        <Button variant="ghost" size="sm" onClick={() => show(`descendants(${name})`)}>
          <ArrowDownToLine /> Descendants
        </Button>
        <TablePicker
          catalog={catalog}
          label="Paths to a table"
          offers={({ id }) => id !== table.id}
          onPick={(other) => show(pathsBetween(table, other))}
        >
          <Button variant="ghost" size="sm">
            <Route /> Paths to…
          </Button>
        </TablePicker>
        {shown.has(table.id) ? (
          <Button
            variant="ghost"
            size="sm"
            onClick={() => redraw({ show: removing(url.show, name), select: null })}
          >
            <EyeOff /> Leave out
          </Button>
        ) : (
          <Button variant="ghost" size="sm" onClick={() => select(table)}>
            <Plus /> Add to the diagram
          </Button>
        )}
      </div>

      <Section title="Definition">
        <DefinitionText catalog={catalog} table={table} compact />
      </Section>
      <Section title="Parents">
        <Relatives catalog={catalog} table={table} side="parents" nameOf={nameOf} />
      </Section>
      <Section title="Children">
        <Relatives catalog={catalog} table={table} side="children" nameOf={nameOf} />
      </Section>
    </aside>
  );
}
