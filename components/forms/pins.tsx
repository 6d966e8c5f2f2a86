'use client';

import { Pin } from 'lucide-react';
import { createContext, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import type { Table } from '@/lib/catalog/types';
import { valueIn, type Draft } from './draft';
import { idOf, isParentField, labelOf, type FormField } from './fields';
import { useKeptDraft } from './use-kept-draft';

/** The pinned values of the parents last created from a form, by table: the pups of a litter share most. */
export const PinnedRows = createContext<Map<string, Draft> | undefined>(undefined);

/** The parents, but not the one that would make it the same row again. */
function isPinnedAtFirst(table: Table, field: FormField): boolean {
  return (
    isParentField(field) &&
    !field.foreignKey.unique &&
    !field.attributes.includes(table.primaryKey.at(-1) ?? '')
  );
}

/** A pinned field keeps its value for the next row. */
export function usePins(table: Table, fields: readonly FormField[]) {
  const kept = useKeptDraft<[id: string, isPinned: boolean][]>(`${table.id} pins`);
  const chosen = new Map(kept.draft);
  const isPinned = (field: FormField) => chosen.get(idOf(field)) ?? isPinnedAtFirst(table, field);

  function frame(field: FormField, input: ReactNode) {
    const toggle = () => kept.setDraft([...new Map(chosen).set(idOf(field), !isPinned(field))]);
    return (
      <div
        className="grid grid-cols-[minmax(0,1fr)_auto] items-start gap-1"
        onKeyDown={(event) => {
          // AltGr, which types letters, arrives with Ctrl.
          if (!event.altKey || event.ctrlKey || event.code !== 'KeyP') return;
          event.preventDefault();
          event.stopPropagation();
          toggle();
        }}
      >
        {input}
        {/* Out of the tab order, so that Tab goes from field to field. */}
        <Button
          variant="ghost"
          size="icon"
          tabIndex={-1}
          title="Keep this value for the next row (Alt+P)"
          aria-label={`Keep ${labelOf(field)} for the next row`}
          aria-pressed={isPinned(field)}
          className={cn('mt-0.5', isPinned(field) && 'text-accent hover:text-accent')}
          onClick={toggle}
        >
          <Pin className={isPinned(field) ? 'fill-current' : 'rotate-45 opacity-60'} />
        </Button>
      </div>
    );
  }

  const valuesIn = (draft: Draft): Draft =>
    Object.fromEntries(
      fields
        .filter(isPinned)
        .flatMap(({ attributes }) => attributes.map((name) => [name, valueIn(draft, name)])),
    );

  return { frame, valuesIn };
}
