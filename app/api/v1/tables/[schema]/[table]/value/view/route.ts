import { z } from 'zod';
import { tableRoute } from '@/lib/http/route';
import { viewValue } from '@/lib/query/value';
import { valueView } from '@/lib/values/blob/views';
import { index, partParameters } from '../parameters';

export const GET = tableRoute(
  {
    summary: 'What a blob or stored file is: its type, statistics and parts',
    query: z.object({ ...partParameters, first: index().optional().describe('The first child to list.') }),
    response: valueView,
  },
  ({ context, table, query, signal }) => viewValue(context, table, query, signal),
);
