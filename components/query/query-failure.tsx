import { Button } from '@/components/ui/button';
import { ErrorPanel } from '@/components/ui/error-panel';
import { isAppError } from '@/lib/errors';
import type { PageParameters, TableQuery } from './use-table-query';

const waysOut: [keyof PageParameters, string][] = [
  ['where', 'Clear the restriction'],
  ['sort', 'Clear the sort'],
  ['add', 'Remove added columns'],
  ['by', 'Clear the groups'],
  ['measures', 'Clear the measures'],
];

interface QueryFailureProps {
  query: TableQuery;
  title: string;
  error: unknown;
  onRetry: () => void;
}

export function QueryFailure({ query, title, error, onRetry }: QueryFailureProps) {
  const isRefused = isAppError(error, 'forbidden');
  return (
    <ErrorPanel
      className="m-4"
      title={isRefused ? 'This account may not read these rows' : title}
      error={error}
      onRetry={onRetry}
      action={waysOut
        .filter(([name]) => query.parameters[name])
        .map(([name, label]) => (
          <Button key={name} size="sm" onClick={() => query.change({ [name]: '' })}>
            {label}
          </Button>
        ))}
    />
  );
}
