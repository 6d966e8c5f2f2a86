'use client';

import { Braces, ListFilter, Plus, X } from 'lucide-react';
import { Suspense, useMemo, useState, type ReactElement } from 'react';
import { useCatalogIfLoaded } from '@/components/api/use-catalog';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { Popover, PopoverContent, PopoverTrigger } from '@/components/ui/popover';
import { Spinner } from '@/components/ui/spinner';
import { Segmented } from '@/components/ui/tabs';
import { usePreference } from '@/components/ui/use-preference';
import type { Table } from '@/lib/catalog/types';
import { isAppError } from '@/lib/errors';
import { attempt, refusalOf } from '@/lib/query/attempt';
import { checkRestriction } from '@/lib/query/restriction/check';
import { parseRestriction } from '@/lib/query/restriction/parse';
import { printRestriction } from '@/lib/query/restriction/print';
import type { Restriction } from '@/lib/query/restriction/tree';
import { ColouredText } from './coloured-text';
import { fromGroup, termsOf } from './draft';
import { TermEditor } from './term-editor';
import { TextEditor } from './text-editor';
import type { Scope } from './use-suggestions';

interface RestrictionBarProps {
  /** With its added columns among its attributes, if `add` is given. */
  table: Table;
  add?: string;
  where: string;
  onChange: (where: string) => void;
  className?: string;
}

const modes = [
  {
    value: 'builder',
    label: <ListFilter aria-label="Builder" role="img" />,
    title: 'Build the restriction by choosing',
  },
  { value: 'text', label: <Braces aria-label="Text" role="img" />, title: 'Write the restriction as text' },
] as const;
const longestChip = 160;

interface TermPopoverProps {
  scope: Scope;
  term: Restriction | null;
  onApply: (term: Restriction | null) => void;
  children: ReactElement;
}

function TermPopover({ scope, term, onApply, children }: TermPopoverProps) {
  const [open, setOpen] = useState(false);
  return (
    <Popover open={open} onOpenChange={setOpen}>
      <PopoverTrigger asChild>{children}</PopoverTrigger>
      <PopoverContent
        aria-label="Restriction builder"
        className="p-0"
        onOpenAutoFocus={(event) => event.preventDefault()}
      >
        <Suspense fallback={<Spinner label="Loading the tables" className="m-4" />}>
          <TermEditor
            scope={scope}
            term={term}
            onApply={(applied) => {
              setOpen(false);
              onApply(applied);
            }}
          />
        </Suspense>
      </PopoverContent>
    </Popover>
  );
}

function Chips({
  scope,
  terms,
  onChange,
}: {
  scope: Scope;
  terms: Restriction[];
  onChange: (where: string) => void;
}) {
  const replace = (index: number, term: Restriction | null) =>
    onChange(
      printRestriction(fromGroup({ kind: 'and', items: terms.toSpliced(index, 1, ...termsOf(term)) })),
    );
  return (
    <div className="flex min-w-0 flex-1 flex-wrap items-center gap-1.5">
      {terms.map((term, index) => {
        const whole = printRestriction(term);
        const text = whole.length > longestChip ? `${whole.slice(0, longestChip)}…` : whole;
        return (
          <div
            key={index}
            className="flex h-7 max-w-[min(100%,32rem)] rounded-md border border-line-strong/70 bg-canvas"
          >
            <TermPopover scope={scope} term={term} onApply={(applied) => replace(index, applied)}>
              <button
                type="button"
                aria-label={`Change ${text}`}
                title={text}
                className="truncate rounded-l-md pr-1 pl-2 font-mono text-xs hover:bg-subtle"
              >
                <ColouredText text={text} />
              </button>
            </TermPopover>
            <button
              type="button"
              aria-label={`Remove ${text}`}
              onClick={() => replace(index, null)}
              className="grid w-6 shrink-0 place-items-center rounded-r-md text-muted hover:bg-subtle hover:text-ink"
            >
              <X className="size-3" />
            </button>
          </div>
        );
      })}
      <TermPopover scope={scope} term={null} onApply={(applied) => replace(terms.length, applied)}>
        <Button size="sm" variant="ghost" className="border border-dashed border-line-strong">
          <Plus /> Restrict
        </Button>
      </TermPopover>
      {terms.length > 1 && (
        <Button size="sm" variant="ghost" onClick={() => onChange('')}>
          Clear
        </Button>
      )}
    </div>
  );
}

/** A table's restriction, as conditions to click on or as text. `onChange` gets only what fits the table. */
export function RestrictionBar({ table, add, where, onChange, className }: RestrictionBarProps) {
  const catalog = useCatalogIfLoaded();
  const [preferred, prefer] = usePreference('restriction-mode');
  const [switched, setSwitched] = useState(false);
  // Mistakes are pointed out from the first Enter on, not while a condition is half typed.
  const [draft, setDraft] = useState<{ of: string; text: string; tried: boolean } | null>(null);
  if (draft && draft.of !== where) setDraft(null);

  const tree = useMemo(() => attempt(() => parseRestriction(where)), [where]);
  const text = draft?.text ?? where;
  const mistake = useMemo(
    () => refusalOf(() => (catalog ? checkRestriction(catalog, table, text) : parseRestriction(text))),
    [catalog, table, text],
  );
  const problem = draft?.tried || (!draft && isAppError(tree)) ? mistake : null;
  const asText = preferred === 'text' || isAppError(tree);
  const scope = useMemo(() => ({ table, add }), [table, add]);

  function apply(): boolean {
    setDraft(mistake ? { of: where, text, tried: true } : null);
    if (!mistake && text.trim() !== where) onChange(text.trim());
    return !mistake;
  }

  return (
    <div
      role="search"
      aria-label={`Restrict ${table.className}`}
      className={cn('flex min-w-0 flex-col gap-1', className)}
    >
      <div className="flex items-start gap-1.5">
        <Segmented
          label="How to restrict"
          options={modes}
          value={asText ? 'text' : 'builder'}
          onChange={(mode) => {
            setSwitched(true);
            if (mode === 'text' || !draft || apply()) prefer(mode);
          }}
        />
        {asText ? (
          <TextEditor
            {...{ scope, text, problem }}
            autoFocus={switched}
            onChange={(typed) => setDraft({ of: where, text: typed, tried: draft?.tried ?? false })}
            onApply={apply}
          />
        ) : (
          <Chips scope={scope} terms={termsOf(tree)} onChange={onChange} />
        )}
        {asText && text.trim() !== where && (
          <Button size="sm" variant="primary" onClick={apply}>
            Apply
          </Button>
        )}
      </div>
      {asText && problem && (
        <p role="alert" className="text-xs wrap-anywhere text-danger sm:pl-18">
          {problem.message}
        </p>
      )}
    </div>
  );
}
