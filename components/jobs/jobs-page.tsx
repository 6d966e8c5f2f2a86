'use client';

import { Suspense, type ReactNode } from 'react';
import { Page, PageHeader } from '@/components/ui/page';
import { ProgressSkeleton } from './live-progress';
import { LinkTabs } from '@/components/ui/tabs';

/** What the jobs and the matrix have around them. */
export function JobsPage({ tab, children }: { tab: 'jobs' | 'matrix'; children: ReactNode }) {
  const tabs = [
    { href: '/jobs', label: 'By status', active: tab === 'jobs' },
    { href: '/jobs/matrix', label: 'Matrix', active: tab === 'matrix' },
  ];
  return (
    <Page>
      <PageHeader title="Jobs" description="From DataJoint's own job tables, whoever started the work." />
      <LinkTabs label="Views of the jobs" tabs={tabs} className="-mt-2 border-b" />
      <Suspense fallback={<ProgressSkeleton />}>{children}</Suspense>
    </Page>
  );
}
