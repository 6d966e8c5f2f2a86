import { useEffect, useRef, useState, type SubmitEvent } from 'react';
import { useCatalog } from '@/components/api/use-catalog';
import { Button } from '@/components/ui/button';
import { refusalOf } from '@/lib/query/attempt';
import { checkRestriction } from '@/lib/query/restriction/check';
import { printRestriction } from '@/lib/query/restriction/print';
import type { Restriction } from '@/lib/query/restriction/tree';
import { conditionChoices } from './choices';
import { asGroup, firstUnfinished, fromGroup } from './draft';
import { focusFirstInput, GroupEditor } from './group-editor';
import { ChoiceList } from './picker';
import type { Scope } from './use-suggestions';

interface TermEditorProps {
  scope: Scope;
  /** Null begins by asking what the condition is about. */
  term: Restriction | null;
  onApply: (term: Restriction | null) => void;
}

function TermForm({ scope, term, onApply }: TermEditorProps) {
  const catalog = useCatalog();
  const form = useRef<HTMLFormElement>(null);
  const [group, setGroup] = useState(() => asGroup(term));
  const [problem, setProblem] = useState<string>();
  useEffect(() => focusFirstInput(form.current), []);

  const draft = fromGroup(group);
  const unfinished = firstUnfinished(draft);
  const text = printRestriction(draft);

  function submit(event: SubmitEvent) {
    event.preventDefault();
    event.stopPropagation();
    const refusal = unfinished
      ? `Give a value for ${unfinished}.`
      : refusalOf(() => checkRestriction(catalog, scope.table, text))?.message;
    if (refusal) setProblem(refusal);
    else onApply(draft);
  }

  return (
    <form
      ref={form}
      noValidate
      onSubmit={submit}
      // Browsers submit on Enter in a text field, but not in a select.
      onKeyDown={(event) => {
        if (event.key !== 'Enter' || !(event.target instanceof HTMLSelectElement)) return;
        if (CSS.supports('selector(:open)') && event.target.matches(':open')) return;
        event.preventDefault();
        event.currentTarget.requestSubmit();
      }}
      className="w-160 max-w-full"
    >
      <div className="p-3">
        <GroupEditor
          scope={scope}
          group={group}
          onChange={(changed) => {
            setGroup(changed);
            setProblem(undefined);
          }}
        />
      </div>
      <div className="sticky bottom-0 flex items-center gap-3 border-t bg-canvas px-3 py-2">
        {problem ? (
          <p role="alert" className="min-w-0 flex-1 text-xs wrap-anywhere text-danger">
            {problem}
          </p>
        ) : (
          <code className="line-clamp-2 min-w-0 flex-1 text-xs wrap-anywhere text-muted">
            {unfinished ? '' : text}
          </code>
        )}
        <Button type="submit" size="sm" variant="primary">
          Apply
        </Button>
      </div>
    </form>
  );
}

/** Builds or changes one of the conditions that the bar shows. Nothing is asked of the database until it is applied. */
export function TermEditor({ scope, term, onApply }: TermEditorProps) {
  const catalog = useCatalog();
  const [start, setStart] = useState(term);
  if (start) return <TermForm scope={scope} term={start} onApply={onApply} />;
  return (
    <div className="w-96 max-w-full">
      <ChoiceList
        label="Find an attribute or table"
        choices={() => conditionChoices(catalog, scope.table)}
        onPick={({ node }) => setStart(node)}
      />
    </div>
  );
}
