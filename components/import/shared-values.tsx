'use client';

import { Plus } from 'lucide-react';
import { useState } from 'react';
import { useCatalog } from '@/components/api/use-catalog';
import { checkDraft } from '@/components/forms/check-draft';
import { fieldValueOf, valueIn, type Draft } from '@/components/forms/draft';
import { fieldsOf } from '@/components/forms/fields';
import { RowFields } from '@/components/forms/row-fields';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import type { Problem } from '@/lib/curation/problems';
import { formatKey } from '@/lib/values/format';
import type { ReviewProps } from './findings';

/** Values that every row gets, for attributes that the file has no column for. */
export function SharedValues({ table, report, options: { values = {} }, change }: ReviewProps) {
  const [isOpen, setOpen] = useState(false);
  const [draft, setDraft] = useState<Draft>(() =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, fieldValueOf(value)])),
  );
  const [problems, setProblems] = useState<Problem[]>([]);
  const open = table.attributes.filter(
    ({ name, type, autoIncrement, generated }) =>
      type.kind !== 'blob' &&
      !autoIncrement &&
      !generated &&
      !report.columns.some(({ attribute }) => attribute === name),
  );
  const fixed = table.attributes.filter((attribute) => !open.includes(attribute)).map(({ name }) => name);
  const fields = fieldsOf(useCatalog(), table, fixed);
  if (fields.length === 0) return null;

  if (!isOpen) {
    const hasValues = Object.keys(values).length > 0;
    return (
      <div className="flex flex-wrap items-center gap-2">
        {hasValues && <p className="wrap-anywhere">Every row gets {formatKey(values)}.</p>}
        <Button size="sm" onClick={() => setOpen(true)}>
          {!hasValues && <Plus />}
          {hasValues ? 'Change' : 'Give every row the same value'}
        </Button>
      </div>
    );
  }

  function apply() {
    const filled = fields.filter(({ attributes }) =>
      attributes.some((name) => valueIn(draft, name) !== undefined),
    );
    const found = checkDraft(table, filled, draft, fixed);
    setProblems(found);
    if (found.length > 0) return;
    const given = open.flatMap(({ name }) => {
      const value = valueIn(draft, name);
      return typeof value === 'string' || value === null ? [[name, value] as const] : [];
    });
    change({ values: Object.fromEntries(given) });
    setOpen(false);
  }

  return (
    <Card title="Values that every row gets" className="max-w-3xl">
      <form
        aria-label="Values that every row gets"
        className="flex flex-col gap-3"
        onSubmit={(event) => {
          event.preventDefault();
          apply();
        }}
      >
        <RowFields
          {...{ table, fields, draft, fixed }}
          problems={problems}
          onChange={(changes) => {
            setDraft((current) => ({ ...current, ...changes }));
            setProblems([]);
          }}
        />
        <div className="flex gap-2">
          <Button type="submit" variant="primary">
            Apply
          </Button>
          <Button variant="ghost" onClick={() => setOpen(false)}>
            Cancel
          </Button>
        </div>
      </form>
    </Card>
  );
}
