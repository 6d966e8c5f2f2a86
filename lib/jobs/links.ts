import { qualifiedName } from '@/lib/catalog/lookup';
import { withParameters, type TableAddress } from '@/lib/links';
import type { JobStatus } from './types';

export const runLink = (id: string): string => `/runs/${id}`;

interface JobsParameters {
  status?: JobStatus;
  cause?: string;
  where?: string;
}

export function jobsLink(table?: TableAddress | null, parameters: JobsParameters = {}): string {
  return withParameters('/jobs', { table: table && qualifiedName(table), ...parameters });
}
