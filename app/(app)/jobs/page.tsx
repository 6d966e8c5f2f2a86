import type { Metadata } from 'next';
import { JobsPage } from '@/components/jobs/jobs-page';
import { JobsView } from '@/components/jobs/jobs-view';

export const metadata: Metadata = { title: 'Jobs' };

export default function Jobs() {
  return (
    <JobsPage tab="jobs">
      <JobsView />
    </JobsPage>
  );
}
