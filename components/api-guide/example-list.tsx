'use client';

import { useCatalog } from '@/components/api/use-catalog';
import { useAccount } from '@/components/shell/account';
import { CodeBlock } from '@/components/ui/code-block';
import { examplesFor } from './examples';

export function ExampleList() {
  const catalog = useCatalog();
  const { user } = useAccount();
  return examplesFor(catalog, window.location.origin, user).map(({ title, code }) => (
    <section key={title} className="flex flex-col gap-1">
      <h2 className="font-semibold">{title}</h2>
      <CodeBlock label={`Example: ${title}`} code={code} />
    </section>
  ));
}
