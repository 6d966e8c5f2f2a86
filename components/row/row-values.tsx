import { KeyRound } from 'lucide-react';
import { parse, stringify } from 'lossless-json';
import { cn } from '@/components/ui/cn';
import { CopyButton } from '@/components/ui/copy-button';
import type { Attribute, Table } from '@/lib/catalog/types';
import { isBlobDescription, type Row } from '@/lib/values/types';
import { referredRow, type References } from './references';
import { RowValue } from './row-value';

interface RowValuesProps {
  table: Table;
  references: References;
  row: Row;
  /** The attribute to point out. */
  marked?: string;
}

const scrollsFrom = 600;

function indented(json: string): string {
  try {
    return stringify(parse(json), undefined, 2) ?? json;
  } catch {
    return json;
  }
}

function WholeValue({ attribute, ...props }: RowValuesProps & { attribute: Attribute }) {
  const value = props.row[attribute.name];
  if (typeof value !== 'string' || value === '' || referredRow(props.references, attribute.name, props.row))
    return <RowValue {...props} attribute={attribute} large />;
  const isJson = attribute.type.kind === 'json';
  const text = isJson ? indented(value) : value;
  const scrolls = text.length > scrollsFrom || text.split('\n').length > 14;
  return (
    <div
      tabIndex={scrolls ? 0 : undefined}
      className={cn(
        'min-w-0 wrap-anywhere whitespace-pre-wrap',
        isJson && 'font-mono text-xs leading-5',
        scrolls && 'max-h-80 flex-1 overflow-y-auto',
      )}
    >
      {text}
    </div>
  );
}

/** Every value of a row, in full. */
export function RowValues(props: RowValuesProps) {
  const { table, row, marked } = props;
  return (
    <dl className="grid grid-cols-[fit-content(40%)_minmax(0,1fr)] tabular-nums">
      {table.attributes.map((attribute) => {
        const { name, inKey, declaredType, comment } = attribute;
        const value = row[name] ?? null;
        return (
          <div
            key={name}
            ref={name === marked ? (element) => element?.scrollIntoView({ block: 'nearest' }) : undefined}
            className={cn(
              'group col-span-2 grid grid-cols-subgrid gap-x-6 border-b pl-3 last:border-b-0',
              name === marked && 'bg-accent-soft',
            )}
          >
            <dt
              title={`${declaredType}\n${comment}`.trim()}
              className="flex h-8 min-w-24 items-center gap-1.5 text-muted"
            >
              <span className="truncate">{name}</span>
              {inKey && <KeyRound role="img" aria-label="in the primary key" className="size-3 shrink-0" />}
            </dt>
            <dd className="flex items-start gap-2 pr-1">
              <div className="flex min-h-8 min-w-0 flex-1 items-center py-1.5">
                <WholeValue {...props} attribute={attribute} />
              </div>
              {value !== null && !isBlobDescription(value) && (
                <CopyButton
                  text={String(value)}
                  label={`Copy ${name}`}
                  className="mt-0.5 opacity-0 group-hover:opacity-100 focus-visible:opacity-100"
                />
              )}
            </dd>
          </div>
        );
      })}
    </dl>
  );
}
