'use client';

import { useQueryClient } from '@tanstack/react-query';
import { useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { problemsOf, type Problem } from '@/lib/curation/problems';

/** Sends a form once at a time, and keeps what went wrong. */
export function useSubmit() {
  const client = useQueryClient();
  const form = useRef<HTMLFormElement>(null);
  const isSending = useRef(false);
  const [isBusy, setBusy] = useState(false);
  const [problems, setProblems] = useState<Problem[]>([]);
  const [failure, setFailure] = useState<unknown>();

  /** `send` gives the problems that kept it from sending, or throws those of the server. */
  async function submit(send: () => Promise<Problem[] | void>): Promise<void> {
    if (isSending.current || !form.current?.reportValidity()) return;
    isSending.current = true;
    setBusy(true);
    setFailure(undefined);
    const found = await send().catch((error: unknown) => {
      if (problemsOf(error).length === 0) setFailure(error);
      // A number that was suggested may have been taken meanwhile.
      void client.invalidateQueries({ queryKey: ['data'] });
      return problemsOf(error);
    });
    isSending.current = false;
    flushSync(() => {
      setBusy(false);
      setProblems(found ?? []);
    });
    if (found) form.current?.querySelector<HTMLElement>('[aria-invalid="true"]')?.focus();
  }

  return { form, submit, isBusy, problems, setProblems, failure };
}
