import { ErrorPanel } from '@/components/ui/error-panel';
import { Notice } from '@/components/ui/notice';
import type { Problem } from '@/lib/curation/problems';

/** What went wrong and has no field to stand beside. */
export function FormFailures({ failure, problems }: { failure: unknown; problems: readonly Problem[] }) {
  return (
    <>
      {failure !== undefined && <ErrorPanel error={failure} />}
      {problems.length > 0 && (
        <Notice tone="danger" title="Nothing was saved">
          {problems.slice(0, 5).map(({ part, row, message }, at) => (
            <p key={at}>
              {part && `${part}, row ${row}: `}
              {message}
            </p>
          ))}
          {problems.length > 5 && <p>And {problems.length - 5} more.</p>}
        </Notice>
      )}
    </>
  );
}
