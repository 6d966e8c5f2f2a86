'use client';

import { useId, type ReactNode } from 'react';
import { getAttribute } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { isRequired } from '@/lib/curation/insert/new-row';
import { keyRestriction } from '@/lib/query/restriction/build';
import { describeRow, keySeparator } from './choice-list';
import { faultOf, fieldValueOf, textIn, type Draft } from './draft';
import { FieldFrame, type ControlProps } from './field-frame';
import { choose, clear, heldByOthers, isChosen, labelOf, type FormField, type ParentField } from './fields';
import { ParentInput } from './parent-input';
import { useChosenRow } from './use-choices';

export interface ParentPickerProps {
  table: Table;
  field: ParentField;
  /** All fields of the row: pickers that share an attribute narrow each other. */
  fields: readonly FormField[];
  /** The whole row, fixed attributes included. */
  draft: Draft;
  /** Attributes that this form does not change. */
  fixed?: readonly string[];
  /** Gets the attributes that change; undefined clears one. */
  onChange: (changes: Draft) => void;
}

/** The draft's values for some of the key's attributes, under the parent's names. */
function parentValues(
  { table, field, draft }: ParentPickerProps,
  names: readonly string[],
): Record<string, string> {
  return Object.fromEntries(
    field.foreignKey.attributes.flatMap(({ child, parent }) => {
      const text = names.includes(child) ? textIn(draft, child) : undefined;
      return text === undefined || faultOf(getAttribute(table, child), text) ? [] : [[parent, text]];
    }),
  );
}

function isNeeded({ table, field, fixed = [] }: ParentPickerProps): boolean {
  return field.attributes.every((name) => fixed.includes(name) || isRequired(getAttribute(table, name)));
}

export function BareParentPicker(props: ParentPickerProps & { control: ControlProps }) {
  const { field, fields, draft, fixed = [], onChange, control } = props;
  const open = field.attributes.filter((name) => !fixed.includes(name));
  const isComplete = open.every((name) => textIn(draft, name) !== undefined);
  return (
    <ParentInput
      parent={field.parent}
      control={control}
      chosen={
        isComplete ? field.attributes.flatMap((name) => textIn(draft, name) ?? []).join(keySeparator) : ''
      }
      placeholder={isNeeded(props) ? 'Type to search' : 'None (type to search)'}
      fixed={parentValues(props, fixed)}
      narrowed={parentValues(
        props,
        isComplete ? heldByOthers(field, fields, draft).filter((name) => open.includes(name)) : open,
      )}
      onClear={() => onChange(clear(field, fields, draft, fixed))}
      onPick={(row) => {
        const pairs = field.foreignKey.attributes.filter(({ child }) => open.includes(child));
        const chosen = Object.fromEntries(
          pairs.map(({ child, parent }) => [child, fieldValueOf(row[parent])]),
        );
        onChange(choose(fields, draft, chosen, fixed));
      }}
    />
  );
}

/** A labelled picker that fills all attributes of one foreign key. `fieldsOf` gives its `field` and `fields`. */
export function ParentPicker(props: ParentPickerProps & { error?: ReactNode }) {
  const { table, field, draft, error } = props;
  const id = useId();
  const key = parentValues(props, field.attributes);
  const isComplete = Object.keys(key).length === field.attributes.length;
  const row = useChosenRow(field.parent, isComplete ? keyRestriction(key) : undefined);
  return (
    <FieldFrame
      id={id}
      label={labelOf(field)}
      detail={field.attributes.join(keySeparator)}
      inKey={field.attributes.every((name) => table.primaryKey.includes(name))}
      required={isNeeded(props)}
      hint={(row && describeRow(field.parent, row)) || field.parent.comment}
      error={
        error ??
        (row === null && isChosen(field, draft) ? `There is no such ${field.parent.className}.` : undefined)
      }
    >
      {(control) => <BareParentPicker {...props} control={control} />}
    </FieldFrame>
  );
}
