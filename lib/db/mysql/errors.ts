import type { AppError, ErrorCode } from '@/lib/errors';
import { connectionFailure, serverFailure } from '../failures';
import type { ServerSettings } from '../types';

// Numbers below 1900 mean the same on MySQL and MariaDB; above, each server has its own.
const numbersOfCode: Partial<Record<ErrorCode, number[]>> = {
  duplicate: [1062, 1586],
  missing_parent: [1216, 1452],
  has_dependents: [1217, 1451],
  forbidden: [1044, 1095, 1142, 1143, 1227, 1290, 1345, 1356, 1370],
  bad_value: [
    1048, 1264, 1265, 1267, 1270, 1271, 1292, 1364, 1365, 1366, 1406, 1525, 1644, 1690, 3140, 3819, 3854,
    3988, 4025,
  ],
  conflict: [1020, 1205, 1213],
  not_found: [1049, 1054, 1146],
  too_large: [1153, 1301],
  timeout: [1969, 3024],
  cancelled: [1317],
  unauthenticated: [1045, 1130, 1698, 1820, 1862, 3118, 3955, 4151],
  database_unavailable: [1040, 1053, 1129, 1203, 1226, 1927, 3159],
};

const codeOfNumber = new Map(
  Object.entries(numbersOfCode).flatMap(([code, numbers]) =>
    numbers.map((n) => [n, code as ErrorCode] as const),
  ),
);

function constraintIn(message: string): string | undefined {
  // MySQL 8 writes a key as `table.key`.
  const key = /for key '(?:[^']*\.)?([^'.]*)'$/.exec(message);
  return (key ?? /constraint [`']([^`']+)[`']/i.exec(message))?.[1];
}

function attributeIn(message: string): string | undefined {
  return /(?:^Column|^Field|for column) (?:`[^`]*`\.`[^`]*`\.)?[`']([^`']+)[`']/.exec(message)?.[1];
}

export function mysqlFailure(server: ServerSettings, error: unknown): AppError {
  const { errno, sqlMessage } = error as { errno?: number; sqlMessage?: string };
  if (errno === undefined || sqlMessage === undefined) return connectionFailure(server, error);
  return serverFailure(codeOfNumber.get(errno) ?? 'database_error', {
    serverCode: errno,
    serverMessage: sqlMessage,
    constraint: constraintIn(sqlMessage),
    attribute: attributeIn(sqlMessage),
  });
}
