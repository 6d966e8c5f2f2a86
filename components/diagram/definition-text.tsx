import { CodeBlock } from '@/components/ui/code-block';
import { Link } from '@/components/ui/link';
import { definitionLines, describeTable, type DefinitionToken } from '@/lib/catalog/definition';
import type { Catalog, Table } from '@/lib/catalog/types';
import { tableLink } from '@/lib/links';

const colours: Record<DefinitionToken['role'], string | undefined> = {
  plain: undefined,
  keyword: 'text-accent',
  attribute: 'font-semibold',
  type: 'text-tier-imported',
  comment: 'text-muted',
  parent:
    'font-semibold text-accent underline decoration-accent/40 underline-offset-2 hover:decoration-accent',
};

interface DefinitionTextProps {
  catalog: Catalog;
  table: Table;
  /** For a narrow place: drops the padding that lines up columns, and wraps. What is copied keeps it. */
  compact?: boolean;
}

/** The definition in colour, with each parent a link to its own. */
export function DefinitionText({ catalog, table, compact }: DefinitionTextProps) {
  return (
    <CodeBlock
      label="Definition"
      code={describeTable(catalog, table)}
      className={compact ? 'whitespace-normal' : undefined}
    >
      {definitionLines(catalog, table).map((line, number) => (
        <span key={number} className={compact ? 'block pl-4 -indent-4 wrap-break-word' : 'block'}>
          {line.map(({ text, role, table: id }, index) => {
            const parent = id === undefined ? undefined : catalog.tables[id];
            return parent ? (
              <Link key={index} href={tableLink(parent, 'definition')} className={colours[role]}>
                {text}
              </Link>
            ) : (
              <span key={index} className={colours[role]}>
                {text}
              </span>
            );
          })}
        </span>
      ))}
    </CodeBlock>
  );
}
