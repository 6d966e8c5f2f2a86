import { SearchX } from 'lucide-react';
import { Button } from '@/components/ui/button';
import { EmptyState } from '@/components/ui/empty-state';
import { Link } from '@/components/ui/link';

export function NotFound() {
  return (
    <EmptyState
      icon={<SearchX />}
      title="There is nothing at this address"
      className="min-h-[60dvh]"
      action={
        <Button asChild>
          <Link href="/diagram">Open the diagram</Link>
        </Button>
      }
    >
      It may have been renamed or dropped, or your database account may not be allowed to see it.
    </EmptyState>
  );
}
