'use client';

import { ChevronsUpDown, X } from 'lucide-react';
import { lazy, Suspense, useEffect, useId, useRef, useState, type KeyboardEvent } from 'react';
import { useWriteAccess } from '@/components/edit/use-write-access';
import { Button } from '@/components/ui/button';
import { Input } from '@/components/ui/input';
import { Popover, PopoverAnchor, PopoverContent } from '@/components/ui/popover';
import type { Table } from '@/lib/catalog/types';
import { keyRestriction } from '@/lib/query/restriction/build';
import { formatKey } from '@/lib/values/format';
import type { Row } from '@/lib/values/types';
import { ChoiceList, type ListAction } from './choice-list';
import type { ControlProps } from './field-frame';
import { useChoices } from './use-choices';

// The form of a parent holds pickers in its turn.
const NewParentDialog = lazy(() => import('./new-parent-dialog'));

interface ParentInputProps {
  parent: Table;
  control: ControlProps;
  /** The chosen key as text; empty when nothing is chosen. */
  chosen: string;
  placeholder: string;
  /** Values that the row must have, under the parent's names. */
  fixed: Record<string, string>;
  /** Values that other pickers have settled. The person may look beyond them. */
  narrowed: Record<string, string>;
  onPick: (row: Row) => void;
  onClear: () => void;
}

/** A combobox over the rows of a table, searched and paged by the server. */
export function ParentInput({
  parent,
  control,
  chosen,
  placeholder,
  fixed,
  narrowed,
  onPick,
  onClear,
}: ParentInputProps) {
  const listId = useId();
  const input = useRef<HTMLInputElement>(null);
  const [isOpen, setOpen] = useState(false);
  const [typed, setTyped] = useState('');
  const [highlight, setHighlight] = useState<number>();
  const [showsAll, setShowsAll] = useState(false);
  const [isCreating, setCreating] = useState(false);
  const known = { ...(!showsAll && narrowed), ...fixed };
  const choices = useChoices(parent, keyRestriction(known), typed, isOpen);
  const active = highlight ?? 0;
  const mayCreate = useWriteAccess(parent).insert;

  // Text that names no row must stop the form, which would otherwise save NULL or the earlier choice.
  useEffect(() => {
    input.current?.setCustomValidity(
      typed ? `Choose a ${parent.className} from the list, or clear this field.` : '',
    );
  }, [typed, parent.className]);

  const actions: ListAction[] = [];
  if (!showsAll && Object.keys(narrowed).length > 0)
    actions.push({ label: `Show all, not only ${formatKey(narrowed)}`, run: () => setShowsAll(true) });
  if (mayCreate) {
    const run = () => {
      setOpen(false);
      setCreating(true);
    };
    actions.push({ label: `New ${parent.className}…`, isNew: true, run });
  }

  function close() {
    setOpen(false);
    setHighlight(undefined);
    setShowsAll(false);
  }

  function accept(row: Row) {
    close();
    setTyped('');
    onPick(row);
  }

  function pick(place: number) {
    const row = choices.rows[place];
    if (row) accept(row);
    else actions[place - choices.rows.length]?.run();
  }

  async function acceptExactMatch() {
    const row = await choices.exactMatch();
    if (row && input.current?.value === typed) accept(row);
  }

  function onKeyDown(event: KeyboardEvent) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      const count = choices.rows.length + actions.length;
      if (isOpen && count > 0) setHighlight((active + step + count) % count);
      setOpen(true);
    } else if (event.key === 'Enter' && (isOpen || typed)) {
      event.preventDefault();
      event.stopPropagation();
      if (isOpen && (choices.isCurrent || highlight !== undefined)) return pick(active);
      setOpen(true);
      if (typed) void acceptExactMatch();
    } else if (event.key === 'Tab' && isOpen && highlight !== undefined && choices.rows[active]) {
      pick(active);
    }
  }

  return (
    <Popover open={isOpen} onOpenChange={close}>
      <PopoverAnchor className="relative flex">
        <Input
          {...control}
          ref={input}
          role="combobox"
          aria-autocomplete="list"
          aria-expanded={isOpen}
          aria-controls={isOpen ? listId : undefined}
          aria-activedescendant={
            isOpen && choices.rows.length + actions.length > active ? `${listId}-${active}` : undefined
          }
          aria-invalid={control['aria-invalid'] || (typed !== '' && !isOpen) || undefined}
          autoComplete="off"
          spellCheck={false}
          className="pr-8"
          placeholder={placeholder}
          value={typed || chosen}
          onFocus={({ target }) => target.select()}
          onClick={() => setOpen(true)}
          onKeyDown={onKeyDown}
          onChange={({ target }) => {
            if (target.value === '' && chosen) onClear();
            setTyped(target.value);
            setHighlight(undefined);
            setOpen(true);
          }}
          onBlur={() => {
            close();
            if (typed && !isCreating) void acceptExactMatch();
          }}
        />
        {chosen ? (
          <Button
            variant="ghost"
            size="icon"
            tabIndex={-1}
            aria-label={`Clear ${parent.className}`}
            className="absolute top-0.5 right-0.5"
            onClick={() => {
              setTyped('');
              onClear();
            }}
          >
            <X />
          </Button>
        ) : (
          <ChevronsUpDown
            aria-hidden
            className="pointer-events-none absolute top-2.25 right-2.25 size-3.5 text-muted"
          />
        )}
      </PopoverAnchor>
      <PopoverContent
        aria-label={`Choose a ${parent.className}`}
        className="w-(--radix-popover-trigger-width) min-w-80 p-0"
        // The focus stays in the input, whatever is clicked.
        onOpenAutoFocus={(event) => event.preventDefault()}
        onCloseAutoFocus={(event) => event.preventDefault()}
        onMouseDown={(event) => event.preventDefault()}
        onInteractOutside={(event) => event.target === input.current && event.preventDefault()}
      >
        <ChoiceList
          {...{ parent, choices, actions, active }}
          id={listId}
          onActive={setHighlight}
          onPick={pick}
          nothingFound={
            typed
              ? `No ${parent.className} matches “${typed}”.`
              : `There is no ${parent.className} to choose from.`
          }
        />
      </PopoverContent>
      {isCreating && (
        <Suspense>
          <NewParentDialog
            table={parent}
            known={known}
            typed={typed}
            onClose={(key) => {
              setCreating(false);
              if (key) accept(key);
              requestAnimationFrame(() => input.current?.focus());
            }}
          />
        </Suspense>
      )}
    </Popover>
  );
}
