import type { Metadata } from 'next';
import { notFound } from 'next/navigation';
import { SchemaPage } from '@/components/diagram/schema-page';
import { findSchema } from '@/lib/catalog/lookup';
import { pageContext } from '@/lib/http/page';
import { decodeSegment } from '@/lib/links';

interface Props {
  params: Promise<{ schema: string }>;
}

export async function generateMetadata({ params }: Props): Promise<Metadata> {
  return { title: decodeSegment((await params).schema) };
}

export default async function Page({ params }: Props) {
  const { catalog } = await pageContext();
  const schema = findSchema(catalog, decodeSegment((await params).schema)) ?? notFound();
  return <SchemaPage catalog={catalog} schema={schema} />;
}
