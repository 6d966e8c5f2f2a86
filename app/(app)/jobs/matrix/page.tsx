import type { Metadata } from 'next';
import { JobsPage } from '@/components/jobs/jobs-page';
import { MatrixView } from '@/components/jobs/matrix-view';

export const metadata: Metadata = { title: 'Matrix' };

export default function Matrix() {
  return (
    <JobsPage tab="matrix">
      <MatrixView />
    </JobsPage>
  );
}
