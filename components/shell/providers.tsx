'use client';

import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { useTheme } from 'next-themes';
import { NuqsAdapter } from 'nuqs/adapters/next/app';
import { Tooltip } from 'radix-ui';
import { useState, type ReactNode } from 'react';
import { Toaster } from 'sonner';
import { isAppError } from '@/lib/errors';
import { AccountContext, type SignedInAccount } from './account';
import { SignInAgain } from './sign-in-again';

function createQueryClient(): QueryClient {
  return new QueryClient({
    defaultOptions: {
      // `always`: the lab's server may well be reachable while the browser believes that it is offline.
      queries: {
        networkMode: 'always',
        retry: (failures, error) => failures < 1 && isAppError(error, 'database_unavailable'),
      },
      mutations: { networkMode: 'always' },
    },
  });
}

export function Providers({ account, children }: { account: SignedInAccount; children: ReactNode }) {
  const [queries] = useState(createQueryClient);
  const { resolvedTheme } = useTheme();
  return (
    <AccountContext value={account}>
      <QueryClientProvider client={queries}>
        <NuqsAdapter>
          <Tooltip.Provider delayDuration={350}>
            {children}
            <SignInAgain />
            <Toaster
              theme={resolvedTheme === 'dark' ? 'dark' : 'light'}
              closeButton
              toastOptions={{ className: 'font-sans' }}
            />
          </Tooltip.Provider>
        </NuqsAdapter>
      </QueryClientProvider>
    </AccountContext>
  );
}
