import type { Metadata } from 'next';
import { DemoAccounts } from '@/components/shell/demo-accounts';
import { Doorway } from '@/components/shell/doorway';
import { SignInForm } from '@/components/shell/sign-in-form';
import { getConfig } from '@/lib/config/config';
import { localPath } from '@/lib/http/page-headers';

export const metadata: Metadata = { title: 'Sign in' };

export default async function SignInPage({ searchParams }: { searchParams: Promise<{ next?: string }> }) {
  const next = localPath((await searchParams).next);
  const { demoAccounts } = getConfig();
  return (
    <Doorway
      title="Sign in"
      description="Use the database account that you use with DataJoint."
      below={demoAccounts && <DemoAccounts accounts={demoAccounts} next={next} />}
    >
      <SignInForm next={next} />
    </Doorway>
  );
}
