import type { Account } from '@/lib/db/types';

export function basicAuthorization({ user, password }: Account): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
}
