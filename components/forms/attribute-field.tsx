'use client';

import { useId, useState, type ReactNode } from 'react';
import type { Attribute, Table } from '@/lib/catalog/types';
import { AttributeInput } from './attribute-input';
import { faultOf, type FieldValue } from './draft';
import { blankMeaning } from './field-defaults';
import { FieldFrame } from './field-frame';

interface AttributeFieldProps {
  table: Table;
  attribute: Attribute;
  value: FieldValue;
  onChange: (value: FieldValue) => void;
  error?: ReactNode;
  /** What a blank field stands for, if not the attribute's default. */
  blank?: string;
}

/** A labelled input for an attribute of any type. What was typed is checked when the field is left. */
export function AttributeField({ table, attribute, value, onChange, error, ...props }: AttributeFieldProps) {
  const id = useId();
  const [left, setLeft] = useState<FieldValue>();
  const blank = props.blank ?? blankMeaning(attribute);
  const isTyping = typeof value === 'string' && left !== value;
  return (
    <div onBlur={() => setLeft(value)}>
      <FieldFrame
        id={id}
        label={attribute.name}
        detail={attribute.type.kind === 'enum' ? 'enum' : attribute.declaredType}
        inKey={attribute.inKey}
        required={blank === undefined}
        hint={attribute.comment}
        error={error ?? (isTyping ? undefined : faultOf(attribute, value))}
      >
        {(control) => <AttributeInput {...{ table, attribute, value, onChange, blank, control }} />}
      </FieldFrame>
    </div>
  );
}
