import { z } from 'zod';
import { tableRoute } from '@/lib/http/route';
import { editableValue as readEditable } from '@/lib/query/value';
import { editableValue } from '@/lib/values/blob/views';
import { rowParameters } from '../parameters';

export const GET = tableRoute(
  {
    summary: 'A blob as JSON that can be edited and saved, with the types that saving would change',
    query: z.object(rowParameters),
    response: editableValue,
  },
  ({ context, table, query, signal }) => readEditable(context, table, query, signal),
);
