import { Brackets, Plus, X } from 'lucide-react';
import { useRef, type ReactElement, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { useCatalog } from '@/components/api/use-catalog';
import { Button } from '@/components/ui/button';
import { cn } from '@/components/ui/cn';
import { Select } from '@/components/ui/input';
import { TableName } from '@/components/ui/table-name';
import { orElse } from '@/lib/query/attempt';
import type { Has, Restriction } from '@/lib/query/restriction/tree';
import { resolveTable } from '@/lib/query/routes/resolve-table';
import { conditionChoices } from './choices';
import { ConditionEditor } from './condition-editor';
import { asGroup, isGroup, type Group } from './draft';
import { Picker } from './picker';
import { RouteSelect } from './route-select';
import type { Scope } from './use-suggestions';

/** Puts the cursor where the next thing must be typed or chosen. */
export function focusFirstInput(within: Element | null | undefined): void {
  const target = within?.querySelector<HTMLElement>('[data-value-input]') ?? within?.querySelector('select');
  target?.focus();
}

interface NodeProps<Node> {
  scope: Scope;
  node: Node;
  onChange: (node: Restriction) => void;
  /** The buttons at the end of its first line. */
  actions: ReactNode;
}

const line = 'flex min-w-0 flex-1 flex-wrap items-start gap-1.5';
const negate = (node: Restriction, negated: boolean): Restriction =>
  negated ? { kind: 'not', item: node } : node;

function Nested({ head, actions, children }: { head: ReactNode; actions: ReactNode; children: ReactNode }) {
  return (
    <div className="flex min-w-0 flex-1 flex-col gap-1.5">
      <div className="flex items-start gap-1">
        <div className={cn(line, 'items-center')}>{head}</div>
        {actions}
      </div>
      <div className="ml-2 border-l-2 pl-2.5">{children}</div>
    </div>
  );
}

function HasEditor({ scope, node, negated, onChange, actions }: NodeProps<Has> & { negated: boolean }) {
  const catalog = useCatalog();
  const table = orElse(() => resolveTable(catalog, scope.table, node.table), null);
  const change = (changes: Partial<Has>) => onChange(negate({ ...node, ...changes }, negated));
  const head = (
    <>
      <Select
        aria-label={`Test of ${node.table}`}
        className="h-7 w-auto field-sizing-content"
        value={negated ? 'has no' : 'has'}
        onChange={({ target }) => onChange(negate(node, target.value !== 'has'))}
      >
        <option>has</option>
        <option>has no</option>
      </Select>
      {table ? <TableName table={table} href={null} className="px-1" /> : node.table}
      {table && (
        <RouteSelect
          catalog={catalog}
          from={scope.table}
          to={table}
          via={node.via}
          onChange={(via) => change({ via })}
        />
      )}
    </>
  );
  return (
    <Nested head={head} actions={actions}>
      {table && (
        <GroupEditor
          scope={{ table }}
          group={asGroup(node.where)}
          onChange={(group) => change({ where: group.items.length > 0 ? group : null })}
        />
      )}
    </Nested>
  );
}

function NodeEditor({ scope, node, onChange, actions }: NodeProps<Restriction>) {
  const negated = node.kind === 'not';
  const inner = node.kind === 'not' ? node.item : node;
  if (inner.kind === 'has') return <HasEditor {...{ scope, negated, onChange, actions }} node={inner} />;
  if (node.kind !== 'not' && node.kind !== 'has' && !isGroup(node)) {
    return (
      <>
        <div className={line}>
          <ConditionEditor scope={scope} condition={node} onChange={onChange} />
        </div>
        {actions}
      </>
    );
  }

  const group = isGroup(inner) ? inner : asGroup(inner);
  const head = (
    <>
      <Select
        aria-label="Test of the group"
        className="h-7 w-auto field-sizing-content"
        value={String(negated)}
        onChange={({ target }) => onChange(negate(group, target.value === 'true'))}
      >
        <option value="false">it is true that</option>
        <option value="true">it is not true that</option>
      </Select>
      {group.items.length === 0 && <code>{group.kind === 'and' ? 'true' : 'false'}</code>}
    </>
  );
  return (
    <Nested head={head} actions={actions}>
      <GroupEditor scope={scope} group={group} onChange={(changed) => onChange(negate(changed, negated))} />
    </Nested>
  );
}

interface GroupEditorProps {
  scope: Scope;
  group: Group;
  onChange: (group: Group) => void;
}

export function GroupEditor({ scope, group, onChange }: GroupEditorProps) {
  const catalog = useCatalog();
  const list = useRef<HTMLUListElement>(null);
  const { kind, items } = group;
  const { className } = scope.table;

  function add(node: Restriction) {
    flushSync(() => onChange({ kind, items: [...items, node] }));
    focusFirstInput(list.current?.lastElementChild);
  }

  function replace(index: number, node: Restriction | null) {
    // A group goes with its last condition: left empty, it would mean `true` or `false`.
    const inner = node?.kind === 'not' ? node.item : node;
    const isGone = !node || (inner && isGroup(inner) && inner.items.length === 0);
    onChange({ kind, items: isGone ? items.toSpliced(index, 1) : items.with(index, node) });
  }

  const picker = (button: ReactElement, wrap: (node: Restriction) => Restriction) => (
    <Picker
      passesFocus
      label="Find an attribute or table"
      choices={() => conditionChoices(catalog, scope.table)}
      onPick={({ node }) => add(wrap(node))}
    >
      {button}
    </Picker>
  );

  return (
    <div role="group" aria-label={`Conditions on ${className}`} className="flex flex-col gap-1.5">
      <ul ref={list} className="flex flex-col gap-1.5 empty:hidden">
        {items.map((item, index) => (
          <li key={index} className="flex items-start gap-1">
            {items.length > 1 && (
              <div className="w-13 shrink-0 leading-7 text-muted">
                {index === 1 ? (
                  <Select
                    aria-label={`How the conditions on ${className} combine`}
                    className="h-7 px-0.5"
                    value={kind}
                    onChange={({ target }) => onChange({ kind: target.value as Group['kind'], items })}
                  >
                    <option>and</option>
                    <option>or</option>
                  </Select>
                ) : (
                  <span className="pl-1.5">{index === 0 ? 'where' : kind}</span>
                )}
              </div>
            )}
            <NodeEditor
              scope={scope}
              node={item}
              onChange={(node) => replace(index, node)}
              actions={
                <Button
                  size="icon"
                  variant="ghost"
                  aria-label="Remove this condition"
                  onClick={() => replace(index, null)}
                >
                  <X />
                </Button>
              }
            />
          </li>
        ))}
      </ul>
      <div className="flex flex-wrap">
        {picker(
          <Button size="sm" variant="ghost" className="h-6 px-1.5 text-xs">
            <Plus /> Condition on {className}
          </Button>,
          (node) => node,
        )}
        {picker(
          <Button
            size="sm"
            variant="ghost"
            className="h-6 px-1.5 text-xs"
            title="Brackets, for mixing and, or and not"
          >
            <Brackets /> Group
          </Button>,
          (node) => ({ kind: kind === 'and' ? 'or' : 'and', items: [node] }),
        )}
      </div>
    </div>
  );
}
