import type { Metadata } from 'next';
import { RunView } from '@/components/jobs/run-view';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Page, PageHeader } from '@/components/ui/page';
import { isAppError } from '@/lib/errors';
import { pageContext } from '@/lib/http/page';
import { getRun } from '@/lib/jobs/runs/runs';

export const metadata: Metadata = { title: 'Run' };

export default async function RunPage({ params }: { params: Promise<{ id: string }> }) {
  const run = await getRun(await pageContext(), (await params).id).catch((error: unknown) => {
    if (isAppError(error)) return error;
    throw error;
  });
  if (!isAppError(run)) return <RunView key={run.id} initial={run} />;
  return (
    <Page>
      <PageHeader title="Run" />
      <ErrorPanel error={run.toJSON()} />
    </Page>
  );
}
