'use client';

import NextLink from 'next/link';
import type { ComponentProps } from 'react';

/** Never prefetched: every page asks the lab's database, and a list may hold hundreds of links. */
export function Link(props: ComponentProps<typeof NextLink>) {
  return <NextLink prefetch={false} {...props} />;
}
