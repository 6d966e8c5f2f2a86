import { Command } from 'cmdk';
import { ChevronDown } from 'lucide-react';
import { useRef, useState, type ComponentProps, type ReactElement, type ReactNode } from 'react';
import { cn } from '@/components/ui/cn';
import { Popover, PopoverContent, PopoverTrigger } from '@/components/ui/popover';

export interface Choice {
  /** Unique in its picker. */
  id: string;
  label: string;
  group: string;
  detail?: string;
  icon?: ReactNode;
}

interface PickerProps<Item> {
  /** What is being chosen, as the search field's name. */
  label: string;
  /** Called once the list opens, since finding related tables takes a walk of the graph. */
  choices: () => Item[];
  onPick: (choice: Item) => void;
  /** The pick moves the focus to what it adds, so it should not return to the button. */
  passesFocus?: boolean;
  children: ReactElement;
}

const mostChoices = 150;

function rank(choice: Choice, words: string[]): number {
  const label = choice.label.toLowerCase();
  const text = `${label} ${choice.group.toLowerCase()} ${choice.detail?.toLowerCase() ?? ''}`;
  if (!words.every((word) => text.includes(word))) return Infinity;
  const last = words.at(-1) ?? '';
  const name = label.slice(label.lastIndexOf('.') + 1);
  if (label === last || name === last) return 0;
  return name.startsWith(last) ? 1 : label.includes(last) ? 2 : 3;
}

export function ChoiceList<Item extends Choice>({
  label,
  choices,
  onPick,
}: Omit<PickerProps<Item>, 'children'>) {
  const [all] = useState(choices);
  const [search, setSearch] = useState('');
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  const found = all
    .map((choice) => ({ choice, rank: words.length > 0 ? rank(choice, words) : 0 }))
    .filter((match) => match.rank < Infinity)
    .sort((a, b) => a.rank - b.rank)
    .map((match) => match.choice);
  const shown = found.slice(0, mostChoices);

  return (
    <Command label={label} shouldFilter={false} loop>
      <Command.Input
        autoFocus
        value={search}
        onValueChange={setSearch}
        placeholder={`${label}…`}
        className="h-9 w-full border-b border-line bg-transparent px-3 outline-none placeholder:text-muted"
      />
      <Command.List className="max-h-80 overflow-y-auto p-1">
        {[...new Set(shown.map(({ group }) => group))].map((group) => (
          <Command.Group
            key={group}
            heading={<div className="px-2 pt-1.5 pb-1 text-xs text-muted">{group}</div>}
          >
            {shown
              .filter((choice) => choice.group === group)
              .map((choice) => (
                <Command.Item
                  key={choice.id}
                  value={choice.id}
                  onSelect={() => onPick(choice)}
                  className="flex h-7 cursor-pointer items-center gap-2 rounded-md px-2 data-[selected=true]:bg-accent-soft"
                >
                  {choice.icon}
                  <span className="truncate">{choice.label}</span>
                  <span className="ml-auto max-w-36 shrink-0 truncate pl-3 text-xs text-muted">
                    {choice.detail}
                  </span>
                </Command.Item>
              ))}
          </Command.Group>
        ))}
      </Command.List>
      {found.length === 0 && <p className="px-3 pt-2 pb-4 text-muted">Nothing matches.</p>}
      {found.length > shown.length && (
        <p className="border-t border-line px-3 py-1.5 text-xs text-muted">
          Type to search {found.length - shown.length} more.
        </p>
      )}
    </Command>
  );
}

/** A button that opens a searchable list of attributes or tables. */
export function Picker<Item extends Choice>({
  label,
  choices,
  onPick,
  passesFocus,
  children,
}: PickerProps<Item>) {
  const [open, setOpen] = useState(false);
  const picked = useRef(false);
  return (
    <Popover open={open} onOpenChange={setOpen}>
      <PopoverTrigger asChild>{children}</PopoverTrigger>
      <PopoverContent
        aria-label={label}
        onCloseAutoFocus={(event) => {
          if (passesFocus && picked.current) event.preventDefault();
          picked.current = false;
        }}
        className="w-96 p-0"
      >
        <ChoiceList
          label={label}
          choices={choices}
          onPick={(choice) => {
            picked.current = true;
            setOpen(false);
            onPick(choice);
          }}
        />
      </PopoverContent>
    </Popover>
  );
}

/** Looks like a select, for use as the button of a picker. */
export function PickerButton({ className, children, ...props }: ComponentProps<'button'>) {
  return (
    <button
      type="button"
      className={cn(
        'flex h-7 min-w-0 items-center gap-1.5 rounded-md border border-line-strong bg-surface px-2 hover:bg-subtle',
        className,
      )}
      {...props}
    >
      {children}
      <ChevronDown aria-hidden className="ml-auto size-3.5 shrink-0 text-muted" />
    </button>
  );
}
