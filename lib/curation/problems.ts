import { z } from 'zod';
import { AppError, errorCodes, isAppError, type ErrorCode } from '@/lib/errors';
import type { RowKey } from '@/lib/values/types';

/** One reason why a row cannot be written. Errors carry a list of them as `details.problems`. */
export interface Problem {
  code: ErrorCode;
  message: string;
  /** The fields at fault; empty when it is the row as a whole. */
  attributes: string[];
  /** Counted from 1: the place in the list of rows, or the row of the file. */
  row: number;
  /** The part's class name, when the row is not the master's. */
  part?: string;
  /** The stored row that this one collides with. */
  existing?: RowKey;
}

export const scalarSchema = z.union([z.string(), z.number(), z.boolean(), z.null()]);

export const problemSchema = z.object({
  code: z.enum(errorCodes),
  message: z.string(),
  attributes: z.array(z.string()),
  row: z.int(),
  part: z.string().optional(),
  existing: z.record(z.string(), scalarSchema).optional(),
}) satisfies z.ZodType<Problem>;

/** Looking stops here: past this many, the cause is common to them all. */
export const mostProblems = 1000;

/** Words the first problem, and carries them all. */
export function problemsError(problems: readonly Problem[], numbered = true): AppError {
  const { code, message, attributes, row, part } = problems[0]!;
  const unnamed = attributes.filter((name) => !message.includes(name));
  const place = [part, (numbered || part) && `row ${row}`, ...unnamed].filter(Boolean).join(', ');
  const more = problems.length - 1;
  const rest =
    more === 0 ? '' : more === 1 ? ' There is 1 more problem.' : ` There are ${more} more problems.`;
  return new AppError(code, `Nothing was saved. ${place && `In ${place}: `}${message}${rest}`, {
    problems: problems.slice(0, mostProblems),
  });
}

export function problemsOf(error: unknown): Problem[] {
  return (isAppError(error) && (error.details?.problems as Problem[] | undefined)) || [];
}
