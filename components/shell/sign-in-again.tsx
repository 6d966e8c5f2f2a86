'use client';

import { useQueryClient } from '@tanstack/react-query';
import { useCallback, useEffect, useState } from 'react';
import { signInEndedEvent } from '@/components/api/client';
import { Dialog } from '@/components/ui/dialog';
import { useAccount } from './account';
import { SignInForm } from './sign-in-form';

/** Asks over the page instead of leaving it, so that what was typed stays. */
export function SignInAgain() {
  const { user } = useAccount();
  const queries = useQueryClient();
  const [open, setOpen] = useState(false);
  useEffect(() => {
    const ask = (): void => setOpen(true);
    window.addEventListener(signInEndedEvent, ask);
    return () => window.removeEventListener(signInEndedEvent, ask);
  }, []);
  const resume = useCallback(() => {
    setOpen(false);
    void queries.invalidateQueries();
  }, [queries]);
  return (
    <Dialog
      open={open}
      onOpenChange={setOpen}
      persistent
      title="Sign in again"
      description="Your sign-in has ended. What you typed on this page is still there."
      className="max-w-sm"
    >
      <SignInForm user={user} onSignedIn={resume} />
    </Dialog>
  );
}
