import type { ReactNode } from 'react';
import { outlineOf } from '@/components/shell/outline';
import { Providers } from '@/components/shell/providers';
import { Shell } from '@/components/shell/shell';
import { getConfig } from '@/lib/config/config';
import { pageContext } from '@/lib/http/page';

export default async function AppLayout({ children }: { children: ReactNode }) {
  const { db, catalog } = await pageContext();
  const { user } = db.account;
  const server = getConfig().demoAccounts ? 'Synthetic demo data' : `${db.server.host}:${db.server.port}`;
  return (
    // Keyed, so that nothing cached for one account outlives a sign-in as another.
    <Providers key={user} account={{ user, server }}>
      <Shell outline={outlineOf(catalog)}>{children}</Shell>
    </Providers>
  );
}
