import { AppError, isAppError, type ErrorCode } from '@/lib/errors';
import type { Span } from '../restriction/tree';

// Kept beside the nodes, so that a parsed tree is plain data and equals one that the builder made.
const spans = new WeakMap<object, Span>();

export function withSpan<Node extends object>(node: Node, { start, end }: Span): Node {
  spans.set(node, { start, end });
  return node;
}

export function errorAt(
  { start, end }: Span,
  code: ErrorCode,
  message: string,
  details?: Record<string, unknown>,
): AppError {
  return new AppError(code, `${message} (At character ${start + 1}.)`, { ...details, start, end });
}

/** Runs a check of `node`, and has its error point at the place where the node was written. */
export function located<T>(node: object, check: () => T): T {
  try {
    return check();
  } catch (error) {
    const span = spans.get(node);
    if (!span || !isAppError(error) || error.details?.start !== undefined) throw error;
    throw errorAt(span, error.code, error.message, error.details);
  }
}
