'use server';

import { redirect } from 'next/navigation';
import { z } from 'zod';
import { publicAction } from '@/lib/http/action';
import { accountSchema } from '@/lib/http/credentials';
import { localPath } from '@/lib/http/page-headers';
import { beginSignIn } from '@/lib/http/sign-in-cookie';

export interface SignInState {
  user: string;
  error?: string;
  signedIn?: boolean;
}

const signIn = publicAction(accountSchema, beginSignIn);

/** Takes a form, so that it works before the page's scripts have loaded. Without `next`, it stays on the page. */
export async function submitSignIn(_previous: SignInState, form: FormData): Promise<SignInState> {
  const text = (name: string): string => z.string().catch('').parse(form.get(name));
  const user = text('user');
  const result = await signIn({ user, password: text('password') });
  if (!result.ok) return { user, error: result.error.message };
  if (form.has('next')) redirect(localPath(text('next')));
  return { user, signedIn: true };
}
