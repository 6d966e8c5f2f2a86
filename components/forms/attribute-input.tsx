'use client';

import { Select } from '@/components/ui/input';
import type { Attribute, Table } from '@/lib/catalog/types';
import { BlobField } from './blob-field';
import type { FieldValue } from './draft';
import type { ControlProps } from './field-frame';
import { JsonEditor } from './json-editor';
import { TextInput } from './text-input';

export interface AttributeInputProps {
  table: Table;
  attribute: Attribute;
  value: FieldValue;
  onChange: (value: FieldValue) => void;
  /** What a blank field stands for; undefined when it must be filled in. */
  blank: string | undefined;
  control: ControlProps;
}

/** The bare control for an attribute. */
export function AttributeInput(props: AttributeInputProps) {
  const { attribute, value, onChange, blank, control } = props;
  switch (attribute.type.kind) {
    case 'blob':
      return <BlobField {...props} type={attribute.type} />;
    case 'enum':
      return <ChoiceInput {...props} options={attribute.type.options} />;
    case 'boolean':
      return <ChoiceInput {...props} options={['true', 'false']} />;
    case 'json':
      return (
        <JsonEditor
          control={control}
          text={typeof value === 'string' ? value : ''}
          placeholder={value === null ? 'NULL' : blank}
          onChange={(text) => onChange(text || undefined)}
        />
      );
    default:
      return <TextInput {...props} />;
  }
}

function ChoiceInput({
  attribute,
  value,
  onChange,
  blank,
  control,
  options,
}: AttributeInputProps & { options: string[] }) {
  const isListed = typeof value !== 'string' || options.includes(value);
  const choices = isListed ? options : [value, ...options];
  const offersNull = attribute.nullable && blank !== 'NULL';
  // A choice may be any text, so the two that are not text take values that no choice has.
  const [blankValue, nullValue] = [choices.includes('') ? '\0blank' : '', '\0null'];
  const current = typeof value === 'string' ? value : value === null && offersNull ? nullValue : blankValue;
  return (
    <Select
      {...control}
      value={current}
      className={typeof value === 'string' ? undefined : 'text-muted'}
      onChange={({ target: { value } }) =>
        onChange(value === blankValue ? undefined : value === nullValue ? null : value)
      }
    >
      <option value={blankValue}>{blank ?? 'Choose…'}</option>
      {choices.map((choice) => (
        <option key={choice} value={choice} className="text-ink">
          {choice === '' ? '(empty text)' : choice}
        </option>
      ))}
      {offersNull && <option value={nullValue}>NULL</option>}
    </Select>
  );
}
