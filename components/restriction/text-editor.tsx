import { useLayoutEffect, useMemo, useRef, useState } from 'react';
import { useCatalogIfLoaded } from '@/components/api/use-catalog';
import { cn } from '@/components/ui/cn';
import type { AppError } from '@/lib/errors';
import { literalOf } from '@/lib/query/restriction/build';
import { completeRestriction } from '@/lib/query/restriction/complete';
import { printLiteral } from '@/lib/query/restriction/print';
import type { Span } from '@/lib/query/restriction/tree';
import { ColouredText } from './coloured-text';
import { Suggestions } from './suggestions';
import { useSuggestions, type Scope } from './use-suggestions';

interface TextEditorProps {
  scope: Scope;
  text: string;
  problem: AppError | null;
  autoFocus: boolean;
  onChange: (text: string) => void;
  onApply: () => void;
}

/** The field and the coloured copy beneath it must break their lines alike. */
const sharedLayout =
  'col-start-1 row-start-1 px-2 py-[3px] font-mono text-xs leading-5 wrap-anywhere whitespace-pre-wrap';
const characterWidth = 7.2;

function spanOf(problem: AppError | null): Span | undefined {
  const { start, end } = problem?.details ?? {};
  return typeof start === 'number' && typeof end === 'number' ? { start, end } : undefined;
}

export function TextEditor({ scope, text, problem, autoFocus, onChange, onApply }: TextEditorProps) {
  const catalog = useCatalogIfLoaded();
  const field = useRef<HTMLTextAreaElement>(null);
  const [cursor, setCursor] = useState<number | null>(null);
  const [perLine, setPerLine] = useState(Infinity);
  const cursorAfterPick = useRef<number | null>(autoFocus ? text.length : null);

  useLayoutEffect(() => {
    if (cursorAfterPick.current === null) return;
    field.current?.setSelectionRange(cursorAfterPick.current, cursorAfterPick.current);
    cursorAfterPick.current = null;
  });

  const completion = useMemo(
    () => (catalog && cursor !== null ? completeRestriction(catalog, scope.table, text, cursor) : null),
    [catalog, scope.table, text, cursor],
  );
  const source = completion?.valuesOf;
  const { values } = useSuggestions(
    source && source.table.id !== scope.table.id ? { table: source.table } : scope,
    source ? { attribute: source.attribute.name, path: source.path, search: source.search } : null,
  );
  const stored = values.flatMap((value) => {
    const label = value === null ? [] : printLiteral(literalOf(value, source?.attribute));
    return typeof label === 'string' ? { label, insert: label } : [];
  });
  const options = [
    ...new Map([...(completion?.options ?? []), ...stored].map((item) => [item.label, item])).values(),
  ];

  function insert(inserted: string) {
    if (!completion) return;
    const before = text.slice(0, completion.start) + inserted;
    cursorAfterPick.current = before.length;
    setCursor(before.length);
    onChange(before + text.slice(completion.end));
  }

  return (
    <div
      className={cn(
        'grid max-h-40 min-w-0 flex-1 overflow-y-auto rounded-md border bg-surface -outline-offset-1 focus-within:outline-2',
        problem ? 'border-danger outline-danger' : 'border-line-strong outline-accent',
      )}
    >
      <div aria-hidden className={sharedLayout}>
        <ColouredText text={text} mistake={spanOf(problem)} />{' '}
      </div>
      <Suggestions
        items={options}
        continues
        tabCompletes={!!completion && cursor !== null && cursor > completion.start}
        offset={((completion?.start ?? 0) % perLine) * characterWidth}
        onPick={(option) => insert(option.insert)}
        onEnter={onApply}
        onFocusChange={(focused) => {
          setCursor(focused ? (field.current?.selectionStart ?? 0) : null);
          setPerLine(Math.floor(((field.current?.clientWidth ?? 0) - 16) / characterWidth));
        }}
      >
        {({ role: _role, 'aria-expanded': _expanded, ...combobox }) => (
          // ARIA lets a field of several lines have suggestions, but not the role of a combobox.
          <textarea
            {...combobox}
            ref={field}
            rows={1}
            autoFocus={autoFocus}
            autoCapitalize="off"
            aria-label="Restriction as text"
            aria-invalid={!!problem}
            placeholder="Type a restriction, then Enter"
            value={text}
            onChange={({ target }) => {
              onChange(target.value);
              setCursor(target.selectionStart);
            }}
            onSelect={({ currentTarget }) => setCursor(currentTarget.selectionStart)}
            className={cn(
              sharedLayout,
              'resize-none overflow-hidden text-transparent caret-ink outline-none placeholder:text-muted',
            )}
          />
        )}
      </Suggestions>
    </div>
  );
}
