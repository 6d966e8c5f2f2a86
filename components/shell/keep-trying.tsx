'use client';

import { useEffect } from 'react';
import { useRouter } from 'next/navigation';
import { ErrorPanel } from '@/components/ui/error-panel';
import { Spinner } from '@/components/ui/spinner';
import type { ErrorBody } from '@/lib/errors';

const retrySeconds = 3;

export function KeepTrying({ error }: { error: ErrorBody }) {
  const router = useRouter();
  useEffect(() => {
    const timer = setInterval(() => router.refresh(), retrySeconds * 1000);
    return () => clearInterval(timer);
  }, [router]);
  return (
    <div className="flex flex-col gap-3">
      <ErrorPanel error={error} />
      <p className="flex items-center gap-2 text-muted">
        <Spinner /> Trying again every {retrySeconds} seconds
      </p>
    </div>
  );
}
