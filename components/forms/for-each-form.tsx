'use client';

import { useQueryClient } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { toast } from 'sonner';
import { api } from '@/components/api/client';
import { useCatalog } from '@/components/api/use-catalog';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { plural } from '@/lib/format';
import { Checkbox } from '@/components/ui/input';
import { qualifiedName } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import type { EntryTarget } from '@/lib/curation/insert/entry-targets';
import type { ForEachRequest, ForEachResult } from '@/lib/curation/insert/insert-for-each';
import { tableLink } from '@/lib/links';
import { checkDraft } from './check-draft';
import type { Draft } from './draft';
import { fieldAtFault, fieldsOf } from './fields';
import { FormFailures } from './form-failures';
import { LookupNote } from './lookup-note';
import { RowFields } from './row-fields';
import { useKeptDraft } from './use-kept-draft';
import { useSubmit } from './use-submit';

interface ForEachFormProps extends EntryTarget {
  parent: Table;
  where: string;
  count: number;
}

/** The values that the new rows share. */
export function ForEachForm({ parent, where, count, table, foreignKey }: ForEachFormProps) {
  const fixed = foreignKey.attributes.map(({ child }) => child);
  const fields = fieldsOf(useCatalog(), table, fixed);
  const client = useQueryClient();
  const router = useRouter();
  const { draft = {}, setDraft, discard } = useKeptDraft<Draft>(`${table.id} for each ${foreignKey.name}`);
  const [skipExisting, setSkipExisting] = useState(false);
  const { form, submit, isBusy, problems, setProblems, failure } = useSubmit();

  async function save() {
    const found = checkDraft(table, fields, draft, fixed);
    if (found.length > 0) return found;
    const body: ForEachRequest = {
      parent: qualifiedName(parent),
      foreignKey: foreignKey.name,
      where,
      values: draft,
      skipExisting,
      expect: count,
    };
    const { inserted, skipped } = await api<ForEachResult>(tableLink(table, 'rows-for-each'), { body });
    discard();
    void client.invalidateQueries({ queryKey: ['data'] });
    toast.success(
      `Saved ${plural(inserted, 'row')} of ${table.className}${skipped > 0 ? `, and skipped ${skipped}` : ''}`,
    );
    router.push(tableLink(table));
  }

  const isOwn = ({ code }: { code: string }) => code !== 'duplicate';
  return (
    <form
      ref={form}
      aria-label={`Shared values for ${table.className}`}
      noValidate
      className="flex flex-col gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        void submit(save);
      }}
    >
      <LookupNote table={table} />
      {fields.length > 0 && (
        <Card title="Values that every new row gets">
          <RowFields
            {...{ table, fields, draft, fixed }}
            problems={problems.filter(isOwn)}
            onChange={(changes) => {
              setDraft((current) => ({ ...current, ...changes }));
              setProblems((all) =>
                all.filter(({ attributes }) => !attributes.some((name) => Object.hasOwn(changes, name))),
              );
            }}
          />
        </Card>
      )}
      <FormFailures
        failure={failure}
        problems={problems.filter((problem) => !isOwn(problem) || !fieldAtFault(fields, problem))}
      />
      <div className="flex flex-wrap items-center gap-4">
        <Button type="submit" variant="primary" busy={isBusy}>
          Save {plural(count, 'row')}
        </Button>
        <Checkbox
          label="Skip rows that exist already"
          checked={skipExisting}
          onChange={({ target }) => setSkipExisting(target.checked)}
        />
      </div>
    </form>
  );
}
