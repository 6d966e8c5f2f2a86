import { useQuery } from '@tanstack/react-query';
import { api } from '@/components/api/client';
import { useCatalogIfLoaded } from '@/components/api/use-catalog';
import { CodeBlock } from '@/components/ui/code-block';
import { Dialog } from '@/components/ui/dialog';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Notice } from '@/components/ui/notice';
import { Skeleton } from '@/components/ui/skeleton';
import { Segmented } from '@/components/ui/tabs';
import { usePreference } from '@/components/ui/use-preference';
import { findSchema } from '@/lib/catalog/lookup';
import type { Table } from '@/lib/catalog/types';
import { tableLink } from '@/lib/links';
import type { CodeRequest, CodeResponse } from '@/lib/query/types';

const languages = [
  { value: 'python', label: 'Python 2.x', title: 'Python with DataJoint 2.x' },
  { value: 'legacyPython', label: 'Python 0.14', title: 'Python with DataJoint 0.14' },
  { value: 'matlab', label: 'MATLAB' },
  { value: 'sql', label: 'SQL' },
] as const;

export function CodeDialog({
  table,
  query,
  onClose,
}: {
  table: Table;
  query: CodeRequest;
  onClose: () => void;
}) {
  const catalog = useCatalogIfLoaded();
  const [preferred, prefer] = usePreference('code-language');
  const isLegacy = catalog && findSchema(catalog, table.schema)?.generation === 'legacy';
  const language =
    languages.find(({ value }) => value === preferred)?.value ?? (isLegacy ? 'legacyPython' : 'python');
  const { data, error, refetch } = useQuery({
    queryKey: ['code', table.id, query],
    queryFn: ({ signal }) => api<CodeResponse>(tableLink(table, 'code'), { query, signal }),
  });
  const snippet = data?.[language];

  return (
    <Dialog
      open
      onOpenChange={onClose}
      title="Copy as code"
      description={`The same ${query.by || query.measures ? 'summary' : 'rows'}, in a notebook or a script.`}
      className="max-w-3xl"
      bodyClassName="flex flex-col gap-3"
    >
      <Segmented
        label="Language"
        options={languages}
        value={language}
        onChange={prefer}
        className="self-start"
      />
      {error ? (
        <ErrorPanel error={error} onRetry={refetch} />
      ) : !snippet ? (
        <Skeleton className="h-40" />
      ) : 'code' in snippet ? (
        <CodeBlock code={snippet.code} className="max-h-[56dvh] min-h-40" />
      ) : (
        <Notice tone="warning">{snippet.unavailable}</Notice>
      )}
    </Dialog>
  );
}
