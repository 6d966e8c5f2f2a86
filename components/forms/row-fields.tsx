'use client';

import { Fragment, type ReactNode } from 'react';
import { Link } from '@/components/ui/link';
import type { Table } from '@/lib/catalog/types';
import type { Problem } from '@/lib/curation/problems';
import { rowLink } from '@/lib/links';
import { AttributeField } from './attribute-field';
import { valueIn, type Draft } from './draft';
import { fieldAtFault, idOf, isParentField, type FormField } from './fields';
import { ParentPicker } from './parent-picker';

interface RowFieldsProps {
  table: Table;
  fields: readonly FormField[];
  draft: Draft;
  fixed?: readonly string[];
  problems: readonly Problem[];
  /** What blank fields stand for, where that is not their default. */
  blanks?: Map<string, string>;
  onChange: (changes: Draft) => void;
  /** Puts something around each field. */
  frame?: (field: FormField, input: ReactNode) => ReactNode;
}

export function ProblemText({ table, problem }: { table: Table; problem: Problem }) {
  return (
    <>
      {problem.message}{' '}
      {problem.existing && (
        <Link
          href={rowLink(table, problem.existing)}
          target="_blank"
          className="font-medium whitespace-nowrap underline"
        >
          Open that row
        </Link>
      )}
    </>
  );
}

export function errorAt(
  table: Table,
  fields: readonly FormField[],
  field: FormField,
  problems: readonly Problem[],
): ReactNode {
  const problem = problems.find((candidate) => fieldAtFault(fields, candidate) === field);
  return problem && <ProblemText table={table} problem={problem} />;
}

/** The fields of one row, one below the other. */
export function RowFields({
  table,
  fields,
  draft,
  fixed,
  problems,
  blanks,
  onChange,
  frame,
}: RowFieldsProps) {
  function inputOf(field: FormField) {
    const error = errorAt(table, fields, field, problems);
    if (isParentField(field))
      return <ParentPicker {...{ table, field, fields, draft, fixed, error, onChange }} />;
    const { name } = field.attribute;
    return (
      <AttributeField
        table={table}
        attribute={field.attribute}
        value={valueIn(draft, name)}
        blank={blanks?.get(name)}
        error={error}
        onChange={(value) => onChange({ [name]: value })}
      />
    );
  }

  return (
    <div className="flex flex-col gap-3">
      {fields.map((field) => (
        <Fragment key={idOf(field)}>{frame ? frame(field, inputOf(field)) : inputOf(field)}</Fragment>
      ))}
    </div>
  );
}
