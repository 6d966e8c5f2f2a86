import { CornerDownLeft, X } from 'lucide-react';
import { useId, useRef, useState, type KeyboardEvent } from 'react';
import { flushSync } from 'react-dom';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { Input } from '@/components/ui/input';
import { floatingClasses } from '@/components/ui/popover';
import { TierIcon } from '@/components/ui/tier-icon';
import { completeExpression, type Suggestion } from '@/lib/diagram/algebra/complete';
import { selectTables } from '@/lib/diagram/algebra/evaluate';
import { isAppError, type AppError } from '@/lib/errors';
import type { Diagram } from './use-diagram';

const examples = [
  ['Table - 2 + 1', 'two levels of parents, then one of children'],
  ['a + b - a.Table', 'two schemas without a table'],
  ['a * descendants(Table)', 'what is in both'],
  ['ancestors(Table)', 'all that it depends on'],
  ['paths(Table, Other)', 'how two tables are connected'],
];

/** Diagram algebra by typing. A text with a fault stays in the field, and the diagram stays as it is. */
export function ExpressionInput({ diagram: { catalog, url, show } }: { diagram: Diagram }) {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const [draft, setDraft] = useState<{ over: string; text: string; cursor?: number; error?: AppError }>();
  const [active, setActive] = useState(-1);
  const [open, setOpen] = useState(false);
  if (draft && draft.over !== url.show) setDraft(undefined);

  const { text = url.show, cursor, error } = draft ?? {};
  const completion = open && cursor !== undefined ? completeExpression(catalog, text, cursor) : undefined;
  const suggestions = completion?.suggestions ?? [];

  const apply = (expression: string): void => {
    try {
      selectTables(catalog, expression);
      setDraft(undefined);
      setOpen(false);
      show(expression.trim());
    } catch (fault) {
      if (!isAppError(fault)) throw fault;
      flushSync(() => setDraft({ over: url.show, text: expression, error: fault }));
      const { start, end } = fault.details ?? {};
      if (typeof start === 'number' && typeof end === 'number') input.current?.setSelectionRange(start, end);
    }
  };
  const accept = (suggestion: Suggestion, andApply: boolean): void => {
    if (!completion) return;
    const before = text.slice(0, completion.start) + suggestion.text;
    const completed = before + text.slice(completion.end);
    flushSync(() => setDraft({ over: url.show, text: completed }));
    input.current?.setSelectionRange(before.length, before.length);
    setActive(-1);
    if (andApply && !completed.includes('(')) apply(completed);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const chosen = suggestions[event.key === 'Tab' ? Math.max(active, 0) : active];
    const count = suggestions.length;
    if (event.key === 'ArrowDown' && count > 0) setActive((active + 1) % count);
    else if (event.key === 'ArrowUp' && count > 0) setActive(active <= 0 ? count - 1 : active - 1);
    else if (chosen && !event.shiftKey && ['Tab', 'Enter'].includes(event.key))
      accept(chosen, event.key === 'Enter');
    else if (event.key === 'Enter') apply(text);
    else if (event.key === 'Escape' && open) setOpen(false);
    else if (event.key === 'Escape' && draft) setDraft(undefined);
    else return;
    event.preventDefault();
  };

  const floating = cn(floatingClasses, 'absolute top-9 left-0 w-full max-w-lg');
  return (
    <div className="relative min-w-52 flex-1 basis-64">
      <Input
        ref={input}
        role="combobox"
        aria-label="Tables to show"
        aria-autocomplete="list"
        aria-expanded={suggestions.length > 0}
        aria-controls={suggestions.length > 0 ? id : undefined}
        aria-activedescendant={suggestions[active] && `${id}-${active}`}
        aria-invalid={error !== undefined}
        autoComplete="off"
        autoCapitalize="off"
        spellCheck={false}
        placeholder="Everything. Type a schema, or Table - 2 + 1"
        className="h-7 pr-8 font-mono text-xs placeholder:font-sans placeholder:text-sm"
        value={text}
        onChange={({ target }) => {
          setDraft({ over: url.show, text: target.value, cursor: target.selectionStart ?? undefined });
          setActive(-1);
          setOpen(true);
        }}
        onKeyDown={onKeyDown}
        onFocus={() => setOpen(true)}
        onBlur={() => setOpen(false)}
      />
      {(text !== url.show || text !== '') && (
        <Button
          variant="ghost"
          size="icon"
          className="absolute top-0.5 right-0.5 size-6"
          aria-label={text === url.show ? 'Show everything' : 'Show these tables'}
          onClick={() => apply(text === url.show ? '' : text)}
        >
          {text === url.show ? <X /> : <CornerDownLeft />}
        </Button>
      )}
      {error && (
        <p role="alert" className={cn(floating, 'px-3 py-2 wrap-anywhere text-danger')}>
          {error.message}
        </p>
      )}
      {suggestions.length > 0 && (
        <ul
          id={id}
          role="listbox"
          aria-label="Suggestions"
          className={cn(floating, 'p-1')}
          onMouseDown={(event) => event.preventDefault()}
        >
          {suggestions.map((suggestion, index) => (
            <li
              key={suggestion.text}
              id={`${id}-${index}`}
              role="option"
              aria-selected={index === active}
              className="flex h-7 cursor-pointer items-center gap-2 rounded px-2 hover:bg-subtle aria-selected:bg-accent-soft"
              onClick={() => accept(suggestion, true)}
            >
              {suggestion.table ? (
                <TierIcon tier={suggestion.table.tier} />
              ) : (
                <span className="w-3.5 shrink-0" />
              )}
              <span className="truncate font-mono text-xs">{suggestion.text}</span>
              <span className="min-w-0 flex-1 truncate text-right text-xs text-muted">
                {suggestion.detail}
              </span>
            </li>
          ))}
        </ul>
      )}
      {open && text === '' && (
        <dl className={cn(floating, 'grid grid-cols-[auto_1fr] gap-x-4 gap-y-1.5 p-3 text-xs')}>
          {examples.map(([example, meaning]) => (
            <div key={example} className="contents">
              <dt className="font-mono">{example}</dt>
              <dd className="text-muted">{meaning}</dd>
            </div>
          ))}
        </dl>
      )}
    </div>
  );
}
