import { Pin } from 'lucide-react';
import { Button } from '@/components/ui/button';
import type { SavedView } from '@/lib/query/types';
import { useChangeView } from './use-views';

export function PinButton({ view }: { view: SavedView }) {
  const change = useChangeView(view);
  return (
    <Button
      size="icon"
      variant="ghost"
      aria-pressed={view.pinned}
      aria-label={`Pin ${view.name} to the home page`}
      title={view.pinned ? 'Unpin from the home page' : 'Pin to the home page'}
      className="aria-pressed:text-accent aria-pressed:*:fill-current"
      onClick={() => change.mutate({ pinned: !view.pinned })}
    >
      <Pin />
    </Button>
  );
}
