'use client';

import { useQueryClient } from '@tanstack/react-query';
import { useEffect, useState, type ReactNode } from 'react';
import { api } from '@/components/api/client';
import { useCatalog } from '@/components/api/use-catalog';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Notice } from '@/components/ui/notice';
import type { Table } from '@/lib/catalog/types';
import type { InsertResult } from '@/lib/curation/insert/insert-rows';
import { partsInOrder } from '@/lib/curation/insert/parts';
import { problemsOf, type Problem } from '@/lib/curation/problems';
import { tableLink } from '@/lib/links';
import type { RowKey } from '@/lib/values/types';
import { checkDraft } from './check-draft';
import type { Draft } from './draft';
import { inheritedBy, partFormOf, readPartRows, withoutUnusedRows, type Entry } from './entry';
import { fieldAtFault, fieldsOf } from './fields';
import { FormFailures } from './form-failures';
import { PartRows } from './part-rows';
import { PinnedRows, usePins } from './pins';
import { RowFields } from './row-fields';
import { useKeptDraft } from './use-kept-draft';
import { useNextNumber } from './use-next-number';
import { useSubmit } from './use-submit';

interface EntryFormProps {
  table: Table;
  initial: Entry;
  /** Tells this form's kept draft from those of other forms for the table. */
  draftName: string;
  /** `pinned` holds the values that are to stay for the next row. */
  onSaved: (key: RowKey, pinned: Draft) => void;
  /** Offers "Save and add another". */
  onSavedAnother?: (key: RowKey) => void;
  cancel: ReactNode;
}

const fieldSelector = ':is(input:not([type=file]), select, textarea)';

/** Enters one row of a table, with the rows of its parts. */
export function EntryForm({ table, initial, draftName, onSaved, onSavedAnother, cancel }: EntryFormProps) {
  const catalog = useCatalog();
  const client = useQueryClient();
  const kept = useKeptDraft<Entry>(`${table.id} ${draftName}`);
  const [start, setStart] = useState({ entry: initial, round: 0 });
  const entry = kept.draft ?? start.entry;
  const { form, submit, isBusy, problems, setProblems, failure } = useSubmit();
  const nextNumber = useNextNumber(table, entry.row);
  const fields = fieldsOf(catalog, table);
  const pins = usePins(table, fields);
  const [pinnedRows] = useState(() => new Map<string, Draft>());
  const parts = partsInOrder(catalog, table)
    .filter((part) => part.can.insert)
    .map((part) => partFormOf(catalog, part));

  useEffect(() => {
    const controls = [...(form.current?.querySelectorAll<HTMLInputElement>(fieldSelector) ?? [])];
    (controls.find(({ value }) => value === '') ?? controls[0])?.focus();
  }, [form, start.round]);

  const update = (change: (current: Entry) => Entry) =>
    kept.setDraft((current) => change(current ?? start.entry));
  const forget = (isMended: (problem: Problem) => boolean) =>
    setProblems((all) => all.filter((problem) => !isMended(problem)));
  const touches = ({ attributes }: Problem, names: string[]) =>
    attributes.some((name) => names.includes(name));

  function restart(next: Entry) {
    kept.discard();
    setProblems([]);
    setStart({ entry: next, round: start.round + 1 });
  }

  const save = (addAnother: boolean) =>
    submit(async () => {
      const row = await nextNumber.complete();
      const partRows = withoutUnusedRows(parts, entry);
      update((current) => ({ ...current, parts: withoutUnusedRows(parts, current) }));
      const read = parts.map(
        (part) => [part.table.className, readPartRows(part, partRows[part.table.className]!)] as const,
      );
      const found = [...checkDraft(table, fields, row), ...read.flatMap(([, part]) => part.problems)];
      if (found.length > 0) return found;

      // A kept draft may be older than the table's definition.
      const names = table.attributes.map(({ name }) => name);
      const body = {
        rows: [Object.fromEntries(Object.entries(row).filter(([name]) => names.includes(name)))],
        parts: Object.fromEntries(read.map(([name, { drafts }]) => [name, drafts])),
      };
      const { keys } = await api<InsertResult>(tableLink(table, 'rows'), {
        query: { keys: true },
        body,
      }).catch((error: unknown) => {
        // The row may be stored though the answer was lost. Under the next number, it would be stored twice.
        if (problemsOf(error).length === 0) update((current) => ({ ...current, row }));
        throw error;
      });
      void client.invalidateQueries({ queryKey: ['data'] });
      const pinned = pins.valuesIn(entry.row);
      restart({ row: pinned, parts: {} });
      if (addAnother && onSavedAnother) onSavedAnother(keys[0]!);
      else onSaved(keys[0]!, pinned);
    });

  const fieldsFor = ({ part }: Problem) =>
    (part ? parts.find((form) => form.table.className === part)?.fields : fields) ?? [];

  return (
    <form
      ref={form}
      aria-label={`New ${table.className}`}
      noValidate
      className="flex flex-col gap-4"
      // The form of a new parent is a child of this one to React, though not in the document.
      onSubmit={(event) => {
        event.preventDefault();
        event.stopPropagation();
        void save(false);
      }}
      onKeyDown={(event) => {
        if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
        event.preventDefault();
        event.stopPropagation();
        void save(true);
      }}
    >
      {kept.wasRestored && (
        <Notice
          tone="accent"
          action={
            <Button size="sm" onClick={() => restart(initial)}>
              Start again
            </Button>
          }
        >
          This is what you had typed. It has not been saved yet.
        </Notice>
      )}
      {/* What is typed while saving would be lost when the form is cleared. */}
      <fieldset key={start.round} inert={isBusy} className="flex min-w-0 flex-col gap-4">
        <PinnedRows value={pinnedRows}>
          <Card className="p-1">
            <RowFields
              {...{ table, fields }}
              draft={entry.row}
              blanks={nextNumber.blanks}
              frame={pins.frame}
              problems={problems.filter(({ part }) => !part)}
              onChange={(changes) => {
                update((current) => ({ ...current, row: { ...current.row, ...changes } }));
                forget((problem) => !problem.part && touches(problem, Object.keys(changes)));
              }}
            />
          </Card>
          {parts.map((part) => {
            const name = part.table.className;
            return (
              <PartRows
                key={name}
                form={part}
                rows={entry.parts[name] ?? []}
                inherited={inheritedBy(part, entry.row)}
                problems={problems.filter((problem) => problem.part === name)}
                onChange={(change, changed) => {
                  update((current) => ({
                    ...current,
                    parts: { ...current.parts, [name]: change(current.parts[name] ?? []) },
                  }));
                  forget(
                    (problem) =>
                      problem.part === name &&
                      (!changed || (problem.row === changed.row && touches(problem, changed.names))),
                  );
                }}
              />
            );
          })}
        </PinnedRows>
      </fieldset>
      <FormFailures
        failure={failure}
        problems={problems.filter((problem) => !fieldAtFault(fieldsFor(problem), problem))}
      />
      <div className="flex flex-wrap items-center gap-2">
        <Button type="submit" variant="primary" busy={isBusy}>
          Save
        </Button>
        {onSavedAnother && (
          <Button disabled={isBusy} aria-keyshortcuts="Control+Enter Meta+Enter" onClick={() => save(true)}>
            Save and add another
          </Button>
        )}
        {cancel}
        <span className="ml-auto text-xs text-muted max-sm:hidden">
          Enter saves{onSavedAnother && '. Ctrl+Enter adds another, with the pinned values.'}
        </span>
      </div>
    </form>
  );
}
