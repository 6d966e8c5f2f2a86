import type { Metadata } from 'next';
import { ExampleList } from '@/components/api-guide/example-list';
import { Button } from '@/components/ui/button';
import { Page, PageHeader } from '@/components/ui/page';

export const metadata: Metadata = { title: 'HTTP API' };

export default function ApiGuidePage() {
  return (
    <Page className="max-w-3xl">
      <PageHeader
        title="HTTP API"
        description="A program can do all that these pages do, with your database account. curl asks for its password."
        actions={
          <Button asChild>
            <a href="/api/v1/openapi.json">OpenAPI document</a>
          </Button>
        }
      />
      <ExampleList />
    </Page>
  );
}
