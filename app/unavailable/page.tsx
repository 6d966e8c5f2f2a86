import type { Metadata } from 'next';
import { headers } from 'next/headers';
import { redirect } from 'next/navigation';
import { Doorway } from '@/components/shell/doorway';
import { KeepTrying } from '@/components/shell/keep-trying';
import { contextOf } from '@/lib/auth/open';
import { signedInDb, tokenOf } from '@/lib/http/credentials';
import { reportFailure } from '@/lib/http/failure';
import { localPath } from '@/lib/http/page-headers';

export const metadata: Metadata = { title: 'Database unavailable' };

export default async function UnavailablePage({
  searchParams,
}: {
  searchParams: Promise<{ next?: string }>;
}) {
  const next = localPath((await searchParams).next);
  const failure = await signedInDb(tokenOf(await headers()))
    .then(contextOf)
    .then(
      () => null,
      (error: unknown) => reportFailure(error, 'page'),
    );
  if (!failure || failure.code === 'unauthenticated') redirect(next);
  return (
    <Doorway
      title="The database is not answering"
      description="You are still signed in, and will be taken back when it does."
    >
      <KeepTrying error={failure.toJSON()} />
    </Doorway>
  );
}
