import pino from 'pino';
import { singleton } from './singleton';

/** Where an error came from, without its message: a message may quote a row that the log's reader may not see. */
function describeError(error: unknown): Record<string, unknown> {
  if (!(error instanceof Error)) return { type: typeof error };
  const { code, details } = error as { code?: unknown; details?: { serverCode?: unknown } };
  const frames = error.stack?.split('\n').filter((line) => /^ {4}at /.test(line));
  const isOurFault =
    error instanceof TypeError || error instanceof RangeError || error instanceof ReferenceError;
  return {
    type: error.name,
    code,
    serverCode: details?.serverCode,
    message: isOurFault ? error.message : undefined,
    frames,
  };
}

export const log = singleton('log', () =>
  pino({
    level: process.env.PIPEDECK_LOG_LEVEL ?? 'info',
    base: undefined,
    timestamp: pino.stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
    serializers: { err: describeError, error: describeError },
    redact: ['password', '*.password', '*.*.password', 'token', '*.token'],
  }),
);
