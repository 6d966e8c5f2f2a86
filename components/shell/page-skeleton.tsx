import { Skeleton } from '@/components/ui/skeleton';

export function PageSkeleton() {
  return (
    <div role="status" aria-label="Loading" className="flex flex-col gap-3 p-6">
      <Skeleton className="h-6 w-48" />
      <Skeleton className="w-80 max-w-full" />
      <Skeleton className="mt-2 h-40" />
    </div>
  );
}
