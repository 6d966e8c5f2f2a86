import {
  ArrowDown,
  ArrowRight,
  ArrowDownFromLine,
  ArrowUpFromLine,
  Layers,
  Plus,
  SlidersHorizontal,
} from 'lucide-react';
import { Button } from '@/components/ui/button';
import {
  Menu,
  MenuCheckboxItem,
  MenuContent,
  MenuItem,
  MenuLabel,
  MenuSeparator,
  MenuTrigger,
} from '@/components/ui/menu';
import { Segmented } from '@/components/ui/tabs';
import { Tooltip } from '@/components/ui/tooltip';
import { ancestors, descendants } from '@/lib/catalog/graph';
import { adding, growing, removing } from '@/lib/diagram/algebra/compose';
import { wordText } from '@/lib/diagram/algebra/names';
import type { Drawing } from '@/lib/diagram/drawing';
import { everySchema } from '@/lib/diagram/overview';
import { ExportMenu } from './export-menu';
import { ExpressionInput } from './expression-input';
import { TablePicker } from './table-picker';
import type { Diagram } from './use-diagram';

export function Toolbar({ diagram, drawing }: { diagram: Diagram; drawing?: Drawing }) {
  const { catalog, url, shown, redraw } = diagram;
  return (
    <div className="z-10 flex shrink-0 flex-wrap items-center gap-1.5 border-b px-3 py-2">
      <h1 className="mr-1.5 text-base font-semibold tracking-tight">Diagram</h1>
      <ExpressionInput diagram={diagram} />
      <div className="flex items-center gap-0.5">
        {url.show !== '' && (
          <>
            <GrowButton diagram={diagram} operator="-" />
            <GrowButton diagram={diagram} operator="+" />
            <TablePicker
              catalog={catalog}
              label="Add a table"
              offers={({ id }) => !shown.has(id)}
              onPick={diagram.select}
            >
              <Button variant="ghost" size="sm" aria-label="Add a table">
                <Plus /> <span className="max-xl:hidden">Table</span>
              </Button>
            </TablePicker>
          </>
        )}
        <SchemaMenu diagram={diagram} />
        <ViewMenu diagram={diagram} />
        <ExportMenu drawing={drawing} />
      </div>
      <Segmented
        label="Direction"
        value={url.direction}
        onChange={(direction) => redraw({ direction })}
        options={[
          { value: 'down', label: <ArrowDown />, title: 'Top-down' },
          { value: 'right', label: <ArrowRight />, title: 'Left-right' },
        ]}
      />
    </div>
  );
}

function GrowButton({
  diagram: { catalog, url, shown, redraw },
  operator,
}: {
  diagram: Diagram;
  operator: '+' | '-';
}) {
  const [Icon, side, walk] =
    operator === '-' ? [ArrowUpFromLine, 'Parents', ancestors] : [ArrowDownFromLine, 'Children', descendants];
  const name = `Add a level of ${side.toLowerCase()}`;
  const complete = [...walk(catalog, shown, 1)].every((id) => shown.has(id));
  return (
    <Tooltip content={`${name}: ${operator} 1`}>
      <Button
        variant="ghost"
        size="sm"
        aria-label={name}
        disabled={complete}
        onClick={() => redraw({ show: growing(url.show, operator) })}
      >
        <Icon /> <span className="max-xl:hidden">{side}</span>
      </Button>
    </Tooltip>
  );
}

function SchemaMenu({ diagram: { catalog, url, shown, redraw } }: { diagram: Diagram }) {
  return (
    <Menu>
      <MenuTrigger asChild>
        <Button variant="ghost" size="sm">
          <Layers /> <span className="max-lg:sr-only">Schemas</span>
        </Button>
      </MenuTrigger>
      <MenuContent align="end">
        <MenuItem onSelect={() => redraw({ expand: [everySchema], collapse: [] })}>Expand all</MenuItem>
        <MenuItem onSelect={() => redraw({ expand: [], collapse: [everySchema], select: null })}>
          Collapse all
        </MenuItem>
        <MenuSeparator />
        <MenuLabel>On the diagram</MenuLabel>
        {catalog.schemas.map(({ name, tables }) => {
          const count = tables.filter((id) => shown.has(id)).length;
          const whole = count === tables.length;
          return (
            tables.length > 0 && (
              <MenuCheckboxItem
                key={name}
                checked={whole}
                onSelect={(event) => event.preventDefault()}
                onCheckedChange={() =>
                  redraw({ show: (whole ? removing : adding)(url.show, wordText(name)) })
                }
              >
                {name}
                {!whole && count > 0 && (
                  <span className="ml-auto pl-3 text-xs text-muted">
                    {count} of {tables.length}
                  </span>
                )}
              </MenuCheckboxItem>
            )
          );
        })}
      </MenuContent>
    </Menu>
  );
}

function ViewMenu({ diagram: { url, redraw, showStatus } }: { diagram: Diagram }) {
  return (
    <Menu>
      <MenuTrigger asChild>
        <Button variant="ghost" size="sm">
          <SlidersHorizontal /> <span className="max-lg:sr-only">View</span>
        </Button>
      </MenuTrigger>
      <MenuContent align="end">
        <MenuCheckboxItem checked={url.status} onCheckedChange={showStatus}>
          Job status
        </MenuCheckboxItem>
        <MenuCheckboxItem checked={url.stubs} onCheckedChange={(stubs) => redraw({ stubs })}>
          Stubs for neighbours left out
        </MenuCheckboxItem>
        <MenuCheckboxItem
          checked={url.links === 'all'}
          onCheckedChange={(all) => redraw({ links: all ? 'all' : 'needed' })}
        >
          Implied links between schemas
        </MenuCheckboxItem>
      </MenuContent>
    </Menu>
  );
}
