import type { Metadata } from 'next';
import { DiagramView } from '@/components/diagram/diagram-view';

export const metadata: Metadata = { title: 'Diagram' };

export default function Page() {
  return <DiagramView />;
}
