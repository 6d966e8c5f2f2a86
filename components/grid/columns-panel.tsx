import { ArrowDown, ArrowUp, Columns3, Trash2 } from 'lucide-react';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Checkbox, Input } from '@/components/ui/input';
import { Popover, PopoverContent, PopoverTrigger } from '@/components/ui/popover';
import type { GridColumn } from './grid-table';
import type { Columns } from './use-columns';

function ColumnLine({ column, columns }: { column: GridColumn; columns: Columns }) {
  const { name, label } = column;
  const place = columns.shown.indexOf(column);
  const isShown = place !== -1;
  return (
    <li className="flex h-8 items-center gap-1 px-2">
      <Checkbox
        className="min-w-0 flex-1"
        label={<span className="truncate">{name}</span>}
        checked={isShown}
        disabled={isShown && columns.shown.length === 1}
        onChange={() => (isShown ? columns.hide(name) : columns.reveal(column))}
      />
      {column.source && (
        <Button
          size="icon"
          variant="ghost"
          aria-label={`Remove ${name}`}
          onClick={() => columns.remove(name)}
        >
          <Trash2 />
        </Button>
      )}
      {isShown && (
        <>
          <Input
            key={label}
            aria-label={`Rename ${name}`}
            placeholder="Rename"
            defaultValue={label === name ? '' : label}
            className="h-6 w-28 border-line text-xs"
            onKeyDown={(event) => event.key === 'Enter' && event.currentTarget.blur()}
            onBlur={({ target }) =>
              (target.value.trim() || name) !== label && columns.rename(name, target.value)
            }
          />
          <Button
            size="icon"
            variant="ghost"
            className="w-6"
            aria-label={`Move ${name} earlier`}
            disabled={place === 0}
            onClick={() => columns.move(name, place - 1)}
          >
            <ArrowUp />
          </Button>
          <Button
            size="icon"
            variant="ghost"
            className="w-6"
            aria-label={`Move ${name} later`}
            disabled={place === columns.shown.length - 1}
            onClick={() => columns.move(name, place + 1)}
          >
            <ArrowDown />
          </Button>
        </>
      )}
    </li>
  );
}

export function ColumnsPanel({ columns }: { columns: Columns }) {
  const hidden = columns.all.filter(({ name }) => !columns.shown.some((column) => column.name === name));
  return (
    <Popover>
      <PopoverTrigger asChild>
        <Button size="sm" variant="ghost" title="Choose, order and rename columns">
          <Columns3 /> <span className="max-xl:sr-only">Columns</span>
          {hidden.length > 0 && <Badge tone="accent">{hidden.length} hidden</Badge>}
        </Button>
      </PopoverTrigger>
      <PopoverContent aria-label="Columns" align="end" className="w-96 p-1">
        <ul>
          {[...columns.shown, ...hidden].map((column) => (
            <ColumnLine key={column.name} column={column} columns={columns} />
          ))}
        </ul>
        <div className="mt-1 border-t pt-1">
          <Button size="sm" variant="ghost" onClick={columns.reset}>
            Show all as declared
          </Button>
        </div>
      </PopoverContent>
    </Popover>
  );
}
