import { z } from 'zod';
import { tableRoute } from '@/lib/http/route';
import { queryAsCode } from '@/lib/query/code/code';
import { queryParameters, summaryParameters } from '../schemas';

const snippet = z.union([z.object({ code: z.string() }), z.object({ unavailable: z.string() })]);

export const GET = tableRoute(
  {
    summary: 'A query as DataJoint Python, DataJoint MATLAB and SQL',
    description: 'With by or measures, the code makes that summary.',
    query: z.object({ ...queryParameters, ...summaryParameters }),
    response: z.object({ python: snippet, legacyPython: snippet, matlab: snippet, sql: snippet }),
  },
  ({ context, table, query }) => queryAsCode(context, table, query),
);
