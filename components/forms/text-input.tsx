'use client';

import { ChevronDown } from 'lucide-react';
import { useRef, useState, type ChangeEvent, type KeyboardEvent } from 'react';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { Input, Textarea } from '@/components/ui/input';
import { Menu, MenuContent, MenuItem, MenuTrigger } from '@/components/ui/menu';
import type { Attribute } from '@/lib/catalog/types';
import type { AttributeInputProps } from './attribute-input';
import type { FieldValue } from './draft';
import { localNow, placeholderOf, randomUuid } from './field-defaults';

const longestSingleLine = 255;

/** What cannot be typed, since it would be taken for text. */
function specialValues(
  { nullable, inKey, type }: Attribute,
  blank: string | undefined,
): [string, FieldValue][] {
  const values: [string, FieldValue][] = [];
  if (nullable) values.push(['NULL', null]);
  if (type.kind === 'string' && !inKey) values.push(['Empty text', '']);
  if (values.length > 0 && blank && blank !== 'NULL') values.unshift([blank, undefined]);
  // A blank field is NULL already.
  return values.length === 1 && blank === 'NULL' ? [] : values;
}

function generatorOf({ type: { kind } }: Attribute): { label: string; make: () => string } | undefined {
  if (kind === 'uuid') return { label: 'Generate', make: randomUuid };
  if (kind !== 'date' && kind !== 'time' && kind !== 'datetime') return undefined;
  return { label: kind === 'date' ? 'Today' : 'Now', make: () => localNow(kind) };
}

/** Numbers and dates are typed as text too: the browser's own inputs round, and shift time zones. */
export function TextInput({ attribute, value, onChange, blank, control }: AttributeInputProps) {
  const { type, name, inKey } = attribute;
  const [isOpen, setOpen] = useState(false);
  const box = useRef<HTMLDivElement>(null);
  const text = typeof value === 'string' ? value : '';
  const [hadLines] = useState(/[\r\n]/.test(text));
  const specials = specialValues(attribute, blank);
  const generator = generatorOf(attribute);
  const marker = value === null ? 'NULL' : value === '' ? 'empty text' : undefined;
  const isLong = type.kind === 'string' && !inKey && (type.length ?? Infinity) > longestSingleLine;
  const focus = () => box.current?.querySelector<HTMLElement>('input, textarea')?.focus();

  const shared = {
    ...control,
    value: text,
    autoComplete: 'off',
    spellCheck: isLong,
    placeholder: marker ?? placeholderOf(attribute, blank),
    className: cn(specials.length > 0 && 'pr-8', marker && 'placeholder:text-ink placeholder:italic'),
    onChange: (event: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) =>
      onChange(event.target.value || undefined),
    // An unseen space would make a key that looks like another.
    onBlur: () => inKey && text !== text.trim() && onChange(text.trim() || undefined),
    onKeyDown(event: KeyboardEvent) {
      if (!event.altKey || event.key !== 'ArrowDown') return;
      event.preventDefault();
      if (specials.length > 0) setOpen(true);
      else if (generator) onChange(generator.make());
    },
  };

  return (
    <div ref={box} className="flex items-start gap-1.5">
      <div className="relative flex min-w-0 flex-1">
        {isLong || hadLines ? (
          <Textarea
            {...shared}
            rows={1}
            className={cn(shared.className, 'field-sizing-content max-h-60 min-h-8')}
          />
        ) : (
          <Input {...shared} />
        )}
        {specials.length > 0 && (
          <Menu open={isOpen} onOpenChange={setOpen}>
            <MenuTrigger asChild>
              {/* Out of the tab order, so that Tab goes from field to field. Alt+Down opens it. */}
              <Button
                variant="ghost"
                size="icon"
                tabIndex={-1}
                title="Other values (Alt+↓)"
                aria-label={`Other values for ${name}`}
                className="absolute top-0.5 right-0.5"
              >
                <ChevronDown />
              </Button>
            </MenuTrigger>
            <MenuContent
              align="end"
              onCloseAutoFocus={(event) => {
                event.preventDefault();
                focus();
              }}
            >
              {specials.map(([label, special]) => (
                <MenuItem key={label} onSelect={() => onChange(special)}>
                  {label}
                </MenuItem>
              ))}
            </MenuContent>
          </Menu>
        )}
      </div>
      {generator && (
        <Button
          tabIndex={-1}
          title={`${generator.label} (Alt+↓)`}
          onClick={() => {
            onChange(generator.make());
            focus();
          }}
        >
          {generator.label}
        </Button>
      )}
    </div>
  );
}
