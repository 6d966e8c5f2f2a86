'use client';

import { ErrorPanel } from '@/components/ui/error-panel';
import { Page } from '@/components/ui/page';

export function PageFailure({ error }: { error: Error & { digest?: string } }) {
  // Next replaces the message of an error on the server with a digest, under which it is logged.
  const shown = error.digest
    ? { message: `The server could not draw it. Its log has the details under ${error.digest}.` }
    : error;
  return (
    <Page>
      <ErrorPanel
        title="This page could not be shown"
        error={shown}
        onRetry={() => window.location.reload()}
      />
    </Page>
  );
}
