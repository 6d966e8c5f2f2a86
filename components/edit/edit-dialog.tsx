'use client';

import { useQueryClient } from '@tanstack/react-query';
import { useId, useState } from 'react';
import { toast } from 'sonner';
import { api } from '@/components/api/client';
import { useCatalog } from '@/components/api/use-catalog';
import { rowsIn } from '@/components/delete/cascade-list';
import { useDeletePreview } from '@/components/delete/use-delete-preview';
import type { Draft } from '@/components/forms/draft';
import { fieldAtFault, fieldsOf, labelOf } from '@/components/forms/fields';
import { FormFailures } from '@/components/forms/form-failures';
import { RowFields } from '@/components/forms/row-fields';
import { useKeptDraft } from '@/components/forms/use-kept-draft';
import { useSubmit } from '@/components/forms/use-submit';
import { Button } from '@/components/ui/button';
import { Dialog } from '@/components/ui/dialog';
import { Field, Select } from '@/components/ui/input';
import { Notice } from '@/components/ui/notice';
import type { Table } from '@/lib/catalog/types';
import type { DeleteResult } from '@/lib/curation/delete/types';
import type { EditConflict } from '@/lib/curation/update/types';
import { isAppError } from '@/lib/errors';
import { plural } from '@/lib/format';
import { tableLink } from '@/lib/links';
import { keysRestriction } from '@/lib/query/restriction/build';
import { formatKey, keyOf } from '@/lib/values/format';
import type { Row } from '@/lib/values/types';
import { changedNames, draftOf, valuesToSet } from './changes';
import { ConflictNotice } from './conflict-notice';
import { ResultsWarning } from './results-warning';
import { useBlobDigests } from './use-blob-digests';

interface EditDialogProps {
  table: Table;
  rows: Row[];
  onClose: () => void;
}

/** Edits the secondary attributes of one row, or one attribute of several. */
export function EditDialog({ table, rows, onClose }: EditDialogProps) {
  const queries = useQueryClient();
  const formId = useId();
  const allFields = fieldsOf(useCatalog(), table, table.primaryKey);
  const [seen, setSeen] = useState(rows);
  const [first = {}] = seen;
  const isSingle = seen.length === 1;
  const where = keysRestriction(seen.map((row) => keyOf(table, row))) || 'true';
  const {
    draft: typed,
    setDraft: setTyped,
    wasRestored,
    discard,
  } = useKeptDraft<Draft>(`edit ${table.id} ${where}`);
  const [chosen, setChosen] = useState(0);
  const [deletesResults, setDeletesResults] = useState(false);
  const [conflicts, setConflicts] = useState<EditConflict[]>([]);
  const results = useDeletePreview(table, where, true);
  const digests = useBlobDigests(table, isSingle ? first : undefined);
  const { form, submit, isBusy, problems, failure } = useSubmit();

  const fields = isSingle ? allFields : allFields.slice(chosen, chosen + 1);
  const stored = draftOf(table, first);
  const draft: Draft = {
    ...(isSingle ? stored : Object.fromEntries(table.primaryKey.map((name) => [name, stored[name]]))),
    ...typed,
  };
  const names = isSingle ? changedNames(stored, draft) : fields.flatMap((field) => field.attributes);
  const identity = (row: Row): string => JSON.stringify(keyOf(table, row));

  function close(): void {
    discard();
    onClose();
  }

  async function save() {
    const { set, problems: missing } = valuesToSet(table, names, draft);
    if (missing.length > 0) return missing;
    // One row is shown whole, so any change to it matters; of several, only the attribute being set.
    const watched = isSingle ? table.attributes.map(({ name }) => name) : Object.keys(set);
    const expected = (row: Row) => ({
      ...Object.fromEntries(
        watched.filter((name) => Object.hasOwn(row, name)).map((name) => [name, row[name]]),
      ),
      ...digests.data,
    });
    const body = {
      rows: seen.map((row) => ({ key: keyOf(table, row), expect: expected(row) })),
      set,
      deleteResults: deletesResults ? results.data?.fingerprint : undefined,
    };
    try {
      const { updated, deleted } = await api<{ updated: number; deleted: DeleteResult | null }>(
        tableLink(table, 'edit'),
        { body },
      );
      toast.success(
        `Saved ${plural(updated, 'row')}${deleted ? `, and deleted ${plural(rowsIn(deleted.tables), 'row')} below` : ''}`,
      );
      close();
      void queries.invalidateQueries({ queryKey: ['data'] });
    } catch (error) {
      const details = (isAppError(error) && error.details) || {};
      if (details.cascadeChanged) void results.refetch();
      if (!details.conflicts) throw error;
      setConflicts(details.conflicts as EditConflict[]);
      void digests.refetch();
      void queries.invalidateQueries({ queryKey: ['data'] });
    }
    return undefined;
  }

  function goOnFromTheirs(): void {
    setTyped(Object.fromEntries(names.map((name) => [name, draft[name]])));
    setSeen(seen.map((row) => conflicts.find(({ key }) => identity(key) === identity(row))?.current ?? row));
    setConflicts([]);
  }

  const replacesBlob = names.some((name) => typeof stored[name] === 'object' && stored[name] !== null);
  return (
    <Dialog
      open
      persistent
      onOpenChange={() => !isBusy && close()}
      title={
        isSingle ? `Edit ${table.className}` : `Edit ${plural(seen.length, 'row')} of ${table.className}`
      }
      description={isSingle ? formatKey(keyOf(table, first)) : 'All of them get the same value.'}
      className="max-w-xl"
      footer={
        <>
          <Button onClick={close} disabled={isBusy}>
            Cancel
          </Button>
          <Button
            type="submit"
            form={formId}
            variant="primary"
            busy={isBusy}
            disabled={names.length === 0 || conflicts.length > 0 || digests.isFetching}
          >
            {deletesResults ? 'Save and delete results' : 'Save'}
          </Button>
        </>
      }
    >
      <form
        id={formId}
        ref={form}
        className="flex flex-col gap-3"
        onSubmit={(event) => {
          event.preventDefault();
          void submit(save);
        }}
      >
        {wasRestored && <Notice>These are the changes that you had typed and not saved.</Notice>}
        {!isSingle && (
          <Field label="Attribute to change">
            <Select value={chosen} onChange={(event) => setChosen(Number(event.target.value))}>
              {allFields.map((field, place) => (
                <option key={place} value={place}>
                  {labelOf(field)}
                </option>
              ))}
            </Select>
          </Field>
        )}
        <RowFields
          table={table}
          fields={fields}
          draft={draft}
          fixed={table.primaryKey}
          problems={problems}
          onChange={(changes) => setTyped({ ...typed, ...changes })}
        />
        {replacesBlob && (
          <Notice tone="warning">
            A blob is replaced whole, and History does not keep its old contents.
          </Notice>
        )}
        <ResultsWarning results={results} deletes={deletesResults} onChange={setDeletesResults} />
        {conflicts.length > 0 && (
          <div ref={(notice) => notice?.scrollIntoView({ block: 'nearest' })}>
            <ConflictNotice
              conflicts={conflicts.map((conflict) => ({
                ...conflict,
                seen: seen.find((row) => identity(row) === identity(conflict.key)) ?? {},
              }))}
              mine={Object.fromEntries(names.map((name) => [name, draft[name]]))}
              showsKeys={!isSingle}
              onKeepMine={goOnFromTheirs}
              onDiscardMine={close}
            />
          </div>
        )}
        <FormFailures
          failure={failure}
          problems={problems.filter((problem) => !fieldAtFault(fields, problem))}
        />
      </form>
    </Dialog>
  );
}
