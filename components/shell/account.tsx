'use client';

import { createContext, use } from 'react';

export interface SignedInAccount {
  user: string;
  /** Where the data comes from, in a few words. */
  server: string;
}

export const AccountContext = createContext<SignedInAccount | null>(null);

export function useAccount(): SignedInAccount {
  const account = use(AccountContext);
  if (!account) throw new Error('useAccount needs the shell above it');
  return account;
}
