import type { Metadata } from 'next';
import { RunsView } from '@/components/jobs/runs-view';

export const metadata: Metadata = { title: 'Runs' };

export default function Runs() {
  return <RunsView />;
}
