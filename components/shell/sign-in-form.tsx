'use client';

import { useActionState, useEffect } from 'react';
import { submitSignIn } from '@/app/sign-in/actions';
import { Button } from '@/components/ui/button';
import { Field, Input } from '@/components/ui/input';
import { Notice } from '@/components/ui/notice';

interface SignInFormProps {
  /** The page to go on to. */
  next?: string;
  user?: string;
  onSignedIn?: () => void;
}

export function SignInForm({ next, user = '', onSignedIn }: SignInFormProps) {
  const [state, submit, pending] = useActionState(submitSignIn, { user });
  useEffect(() => {
    if (state.signedIn) onSignedIn?.();
  }, [state, onSignedIn]);
  return (
    <form action={submit} className="flex flex-col gap-3">
      {next && <input type="hidden" name="next" value={next} />}
      <Field label="User name">
        <Input
          name="user"
          defaultValue={state.user}
          required
          autoFocus={!user}
          autoComplete="username"
          autoCapitalize="none"
          spellCheck={false}
          className="h-9"
        />
      </Field>
      <Field label="Password">
        <Input
          name="password"
          type="password"
          autoFocus={Boolean(user)}
          autoComplete="current-password"
          className="h-9"
        />
      </Field>
      {state.error && <Notice tone="danger">{state.error}</Notice>}
      <Button type="submit" variant="primary" busy={pending} className="mt-1 h-9">
        Sign in
      </Button>
    </form>
  );
}
