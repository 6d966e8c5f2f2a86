import { Select } from '@/components/ui/input';
import { findAttribute } from '@/lib/catalog/lookup';
import type { Condition } from '@/lib/query/restriction/tree';
import { attributeChoice } from './choices';
import { givenLiterals, typedLiteral } from './draft';
import { newCondition, operatorOf, operators, operatorsFor, type Operator } from './operators';
import { Picker, PickerButton } from './picker';
import type { Scope } from './use-suggestions';
import { PathInput, ValueInput, ValueList } from './value-input';

interface ConditionEditorProps {
  scope: Scope;
  condition: Condition;
  onChange: (condition: Condition) => void;
}

function Values({ scope, condition, onChange }: ConditionEditorProps) {
  const { operand } = condition;
  const attribute = findAttribute(scope.table, operand.attribute);
  if (!attribute || condition.kind === 'null' || operatorOf(condition).endsWith('empty')) return null;
  const subject = { scope, attribute, operand };
  const label = `Value of ${attribute.name}`;
  switch (condition.kind) {
    case 'compare':
      return (
        <ValueInput
          {...subject}
          label={label}
          value={condition.value}
          onChange={(value) => onChange({ ...condition, value })}
        />
      );
    case 'match':
      return (
        <ValueInput
          {...subject}
          free
          label={label}
          value={{ kind: 'string', text: condition.text }}
          onChange={({ text }) => onChange({ ...condition, text })}
        />
      );
    case 'in':
      return (
        <ValueList
          {...subject}
          values={condition.values}
          onChange={(values) => onChange({ ...condition, values })}
        />
      );
    case 'between':
      return (
        <>
          <ValueInput
            {...subject}
            label={`Lowest ${attribute.name}`}
            value={condition.low}
            onChange={(low) => onChange({ ...condition, low })}
          />
          <span className="leading-7 text-muted">and</span>
          <ValueInput
            {...subject}
            label={`Highest ${attribute.name}`}
            value={condition.high}
            onChange={(high) => onChange({ ...condition, high })}
          />
        </>
      );
  }
}

export function ConditionEditor({ scope, condition, onChange }: ConditionEditorProps) {
  const { table } = scope;
  const { operand } = condition;
  const attribute = findAttribute(table, operand.attribute);
  const operator = operatorOf(condition);
  const offered = new Set([...(attribute ? operatorsFor(attribute) : []), operator]);

  function changeOperator(next: Operator) {
    const given = givenLiterals(condition);
    const values =
      attribute && condition.kind === 'match'
        ? given.map(({ text }) => typedLiteral(attribute, text))
        : given;
    onChange(operators[next](operand, values));
  }

  return (
    <>
      <Picker
        label="Find an attribute"
        choices={() =>
          table.attributes.map((known) => attributeChoice(known, `Attributes of ${table.className}`))
        }
        onPick={(choice) => choice.attribute !== attribute && onChange(newCondition(choice.attribute))}
      >
        <PickerButton
          aria-label={`Attribute: ${operand.attribute}`}
          title={attribute?.comment}
          className="max-w-52 font-medium"
        >
          <span className="truncate">{operand.attribute}</span>
        </PickerButton>
      </Picker>
      {attribute?.type.kind === 'json' && (
        <PathInput
          {...{ scope, attribute, operand }}
          onChange={(inside) => onChange({ ...condition, operand: inside })}
        />
      )}
      <Select
        aria-label={`Test of ${operand.attribute}`}
        className="h-7 w-auto field-sizing-content"
        value={operator}
        onChange={({ target }) => changeOperator(target.value as Operator)}
      >
        {[...offered].map((name) => (
          <option key={name}>{name}</option>
        ))}
      </Select>
      <Values key={operand.attribute} {...{ scope, condition, onChange }} />
    </>
  );
}
