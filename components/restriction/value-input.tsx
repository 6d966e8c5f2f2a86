import { X } from 'lucide-react';
import { useState } from 'react';
import { Button } from '@/components/ui/button';
import { Input, Select } from '@/components/ui/input';
import type { Attribute } from '@/lib/catalog/types';
import { plural } from '@/lib/format';
import { printPath } from '@/lib/query/restriction/print';
import type { Literal, Operand } from '@/lib/query/restriction/tree';
import { pathText, splitPasted, typedLiteral, typedPath, typedText } from './draft';
import { Suggestions } from './suggestions';
import { useSuggestions, type Scope } from './use-suggestions';

interface Subject {
  scope: Scope;
  attribute: Attribute;
  operand: Operand;
}

const placeholders: Partial<Record<Attribute['type']['kind'], string>> = {
  date: 'YYYY-MM-DD',
  datetime: 'YYYY-MM-DD hh:mm:ss',
  time: 'hh:mm:ss',
  integer: 'whole number',
  float: 'number',
  decimal: 'number',
  json: '12, true or text',
};
const mostChips = 12;

function fixedChoices({ type }: Attribute): string[] | null {
  return type.kind === 'enum' ? type.options : type.kind === 'boolean' ? ['true', 'false'] : null;
}

function useValueChoices({ scope, attribute, operand }: Subject, search: string, wanted: boolean) {
  const fixed = fixedChoices(attribute);
  const request = { attribute: attribute.name, path: printPath(operand.path), search };
  const { values } = useSuggestions(scope, wanted && !fixed ? request : null);
  const texts = fixed
    ? fixed.filter((option) => option.toLowerCase().includes(search.toLowerCase()))
    : values.map((text) =>
        typeof text === 'string' ? typedText(attribute, { kind: 'string', text }) : String(text),
      );
  return [...new Set(texts)].filter(Boolean).map((label) => ({ label }));
}

interface ValueInputProps extends Subject {
  label: string;
  value: Literal;
  /** Any text will do, as for `contains`. */
  free?: boolean;
  onChange: (value: Literal) => void;
}

export function ValueInput({ label, value, free, onChange, ...subject }: ValueInputProps) {
  const { attribute } = subject;
  const text = free ? value.text : typedText(attribute, value);
  const [focused, setFocused] = useState(false);
  const fixed = free ? null : fixedChoices(attribute);
  const isCalendar = !free && attribute.type.kind === 'date' && /^(\d{4}-\d\d-\d\d)?$/.test(text);
  const choices = useValueChoices(subject, text, focused);
  const set = (typed: string) =>
    onChange(free ? { kind: 'string', text: typed } : typedLiteral(attribute, typed));
  const shared = { 'aria-label': label, 'data-value-input': true, className: 'h-7 flex-1 basis-28' };

  if (fixed) {
    const options = [...new Set([...fixed, text])].filter(Boolean);
    return (
      <Select {...shared} value={text} onChange={({ target }) => set(target.value)}>
        {text === '' && <option value="">Choose…</option>}
        {options.map((option) => (
          <option key={option} value={option}>
            {option}
          </option>
        ))}
      </Select>
    );
  }
  if (isCalendar)
    return (
      <Input
        {...shared}
        type="date"
        max="9999-12-31"
        value={text}
        onChange={({ target }) => set(target.value)}
      />
    );
  return (
    <Suggestions
      items={choices.filter(({ label }) => label !== text)}
      onPick={(choice) => set(choice.label)}
      onFocusChange={setFocused}
    >
      {(combobox) => (
        <Input
          {...shared}
          {...combobox}
          value={text}
          placeholder={free ? 'text' : (placeholders[attribute.type.kind] ?? 'value')}
          onChange={({ target }) => set(target.value)}
        />
      )}
    </Suggestions>
  );
}

interface ValueListProps extends Subject {
  values: Literal[];
  onChange: (values: Literal[]) => void;
}

export function ValueList({ values, onChange, ...subject }: ValueListProps) {
  const { attribute } = subject;
  const [text, setText] = useState('');
  const [focused, setFocused] = useState(false);
  const listed = new Set(values.map((value) => typedText(attribute, value)));
  const choices = useValueChoices(subject, text, focused).filter(({ label }) => !listed.has(label));

  function add(texts: string[]) {
    const fresh = texts.filter((typed) => typed !== '' && !listed.has(typed));
    if (fresh.length > 0) onChange([...values, ...fresh.map((typed) => typedLiteral(attribute, typed))]);
    setText('');
  }

  return (
    <div className="flex min-h-7 min-w-0 flex-1 basis-48 flex-wrap items-center gap-1 rounded-md border border-line-strong bg-surface p-0.5 -outline-offset-1 outline-accent has-[input:focus]:outline-2">
      {values.slice(0, mostChips).map((value, index) => (
        <button
          key={index}
          type="button"
          aria-label={`Remove ${value.text}`}
          onClick={() => onChange(values.toSpliced(index, 1))}
          className="flex h-5.5 max-w-44 items-center gap-1 rounded bg-subtle px-1.5 hover:bg-line"
        >
          <span className="truncate">{typedText(attribute, value) || '(empty)'}</span>
          <X aria-hidden className="size-3 shrink-0 text-muted" />
        </button>
      ))}
      {values.length > mostChips && (
        <Button size="sm" variant="ghost" className="h-5.5" onClick={() => onChange([])}>
          Clear all {plural(values.length, 'value')}
        </Button>
      )}
      <Suggestions
        items={choices}
        continues
        onPick={({ label }) => add([label])}
        onEnter={text === '' ? undefined : () => add([text])}
        onFocusChange={(now) => {
          setFocused(now);
          if (!now) add([text]);
        }}
      >
        {(combobox) => (
          <input
            {...combobox}
            data-value-input
            aria-label={`Values of ${attribute.name}`}
            placeholder={values.length === 0 ? 'Type or paste a list' : undefined}
            value={text}
            onChange={({ target }) => setText(target.value)}
            onPaste={(event) => {
              const pasted = event.clipboardData.getData('text/plain');
              event.preventDefault();
              combobox.onPaste();
              add(fixedChoices(attribute)?.includes(pasted) ? [pasted] : splitPasted(pasted));
            }}
            className="h-5.5 min-w-16 flex-1 bg-transparent px-1.5 outline-none placeholder:text-muted"
          />
        )}
      </Suggestions>
    </div>
  );
}

/** A place inside a JSON attribute, such as `filter.bands[0]`. */
export function PathInput({
  scope,
  attribute,
  operand,
  onChange,
}: Subject & { onChange: (operand: Operand) => void }) {
  const [typed, setTyped] = useState('');
  const [focused, setFocused] = useState(false);
  const text = focused ? typed : pathText(operand);
  const stem = text.slice(0, text.lastIndexOf('.') + 1);
  const path = printPath(typedPath(stem));
  const { keys } = useSuggestions(scope, focused ? { attribute: attribute.name, path } : null);
  const choices = keys
    .map((key) => ({ label: stem + key }))
    .filter(({ label }) => label.startsWith(text) && label !== text);

  function set(next: string) {
    const steps = typedPath(next);
    setTyped(next);
    onChange({ attribute: operand.attribute, ...(steps.length > 0 && { path: steps }) });
  }

  return (
    <Suggestions
      items={choices}
      onPick={({ label }) => set(label)}
      onFocusChange={(now) => {
        setFocused(now);
        setTyped(pathText(operand));
      }}
    >
      {(combobox) => (
        <Input
          {...combobox}
          data-value-input
          aria-label={`Path inside ${attribute.name}`}
          placeholder="path.inside[0]"
          className="h-7 w-36 font-mono text-xs"
          value={text}
          onChange={({ target }) => set(target.value)}
        />
      )}
    </Suggestions>
  );
}
