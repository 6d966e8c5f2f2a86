import { Popover } from 'radix-ui';
import { useEffect, useId, useState, type KeyboardEvent, type ReactElement } from 'react';
import { cn } from '@/components/ui/cn';
import { floatingClasses } from '@/components/ui/popover';

export interface Suggestion {
  label: string;
  detail?: string;
}

/** What turns a text field into a combobox; spread onto the field. */
export interface ComboboxProps {
  role: 'combobox';
  'aria-autocomplete': 'list';
  'aria-expanded': boolean;
  'aria-controls': string | undefined;
  'aria-activedescendant': string | undefined;
  autoComplete: 'off';
  spellCheck: false;
  onKeyDown: (event: KeyboardEvent) => void;
  onInput: () => void;
  onPaste: () => void;
  onClick: () => void;
  onFocus: () => void;
  onBlur: () => void;
}

interface SuggestionsProps<Item> {
  items: Item[];
  onPick: (item: Item) => void;
  /** Enter was pressed with no suggestion chosen. */
  onEnter?: () => void;
  onFocusChange?: (focused: boolean) => void;
  /** Whether Tab takes the first suggestion instead of leaving the field. */
  tabCompletes?: boolean;
  /** Whether the list stays after a pick, to suggest what may follow. */
  continues?: boolean;
  /** From the field's left edge, in pixels. */
  offset?: number;
  children: (props: ComboboxProps) => ReactElement;
}

/** A list of suggestions under a text field that keeps the focus. What was typed stands until one is picked. */
export function Suggestions<Item extends Suggestion>(props: SuggestionsProps<Item>) {
  const {
    items,
    onPick,
    onEnter,
    onFocusChange,
    tabCompletes,
    continues = false,
    offset = 0,
    children,
  } = props;
  const listId = useId();
  const [wanted, setWanted] = useState(false);
  const [activeLabel, setActiveLabel] = useState<string | null>(null);
  const open = wanted && items.length > 0;
  const active = open ? items.findIndex(({ label }) => label === activeLabel) : -1;
  const activeId = active === -1 ? undefined : `${listId}-${active}`;

  useEffect(() => {
    if (activeId) document.getElementById(activeId)?.scrollIntoView({ block: 'nearest' });
  }, [activeId]);

  function show(shown: boolean) {
    setWanted(shown);
    setActiveLabel(null);
  }

  function pick(item: Item) {
    show(continues);
    onPick(item);
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.nativeEvent.isComposing) return;
    const completes = event.key === 'Tab' && !event.shiftKey && open;
    const chosen = items[active] ?? (completes && tabCompletes ? items[0] : undefined);
    if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      const next = event.key === 'ArrowDown' ? (active + 1) % items.length : Math.max(active, 0) - 1;
      setWanted(true);
      setActiveLabel(items.at(next)?.label ?? null);
    } else if (chosen && (event.key === 'Enter' || completes)) {
      pick(chosen);
    } else if (event.key === 'Enter' && onEnter) {
      show(false);
      onEnter();
    } else return;
    event.preventDefault();
  }

  return (
    <Popover.Root open={open}>
      <Popover.Anchor asChild>
        {children({
          role: 'combobox',
          'aria-autocomplete': 'list',
          'aria-expanded': open,
          'aria-controls': open ? listId : undefined,
          'aria-activedescendant': activeId,
          autoComplete: 'off',
          spellCheck: false,
          onKeyDown,
          onInput: () => show(true),
          onPaste: () => show(false),
          onClick: () => setWanted(true),
          onFocus: () => {
            setWanted(true);
            onFocusChange?.(true);
          },
          onBlur: () => {
            show(false);
            onFocusChange?.(false);
          },
        })}
      </Popover.Anchor>
      <Popover.Portal>
        <Popover.Content
          id={listId}
          role="listbox"
          aria-label="Suggestions"
          align="start"
          alignOffset={offset}
          sideOffset={4}
          collisionPadding={8}
          onOpenAutoFocus={(event) => event.preventDefault()}
          onCloseAutoFocus={(event) => event.preventDefault()}
          onEscapeKeyDown={() => show(false)}
          onMouseDown={(event) => event.preventDefault()}
          className={cn(floatingClasses, 'max-h-64 max-w-[min(28rem,95vw)] min-w-48 overflow-y-auto p-1')}
        >
          {items.map((item, index) => (
            <div
              key={item.label}
              id={`${listId}-${index}`}
              role="option"
              aria-selected={index === active}
              onClick={() => pick(item)}
              className={cn(
                'flex h-7 cursor-pointer items-center justify-between gap-6 rounded-md px-2 hover:bg-subtle',
                index === active && 'bg-accent-soft hover:bg-accent-soft',
              )}
            >
              <span className="truncate">{item.label}</span>
              <span className="max-w-44 shrink-0 truncate text-xs text-muted">{item.detail}</span>
            </div>
          ))}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
