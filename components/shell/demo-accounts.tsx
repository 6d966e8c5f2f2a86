'use client';

import { ArrowRight } from 'lucide-react';
import { useActionState } from 'react';
import { submitSignIn } from '@/app/sign-in/actions';
import { Notice } from '@/components/ui/notice';
import type { DemoAccount } from '@/lib/config/config';

export function DemoAccounts({ accounts, next }: { accounts: DemoAccount[]; next: string }) {
  const [state, submit, pending] = useActionState(submitSignIn, { user: '' });
  return (
    <div className="border-t bg-canvas px-4 py-4">
      <h2 className="px-2 pb-1.5 text-xs text-muted">This demo’s data is synthetic. Try it as:</h2>
      {accounts.map(({ user, password, role }) => (
        <form key={user} action={submit}>
          {Object.entries({ user, password, next }).map(([name, value]) => (
            <input key={name} type="hidden" name={name} value={value} />
          ))}
          <button
            disabled={pending}
            className="group flex w-full items-baseline gap-2 rounded-md px-2 py-1.5 text-left hover:bg-accent-soft"
          >
            <span className="w-16 shrink-0 font-medium">{user}</span>
            <span className="flex-1 text-muted">{role}</span>
            <ArrowRight
              aria-hidden
              className="size-3.5 shrink-0 self-center text-muted group-hover:text-accent"
            />
          </button>
        </form>
      ))}
      {state.error && <Notice tone="danger">{state.error}</Notice>}
    </div>
  );
}
