import type { Metadata } from 'next';
import { Home } from '@/components/jobs/home';

export const metadata: Metadata = { title: 'Overview' };

export default function HomePage() {
  return <Home />;
}
