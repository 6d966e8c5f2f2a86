import type { Metadata } from 'next';

export const metadata: Metadata = { title: 'Saved views' };

export { ViewsPage as default } from '@/components/views/views-page';
