import path from 'node:path';
import { singleton } from '@/lib/singleton';
import { readPart } from './files';

interface WorkerConnection {
  host: string;
  pid: number;
  connectionId: string;
}

/** What one worker has left in its step's folder. */
export interface WorkerReport {
  made: number;
  failed: number;
  empty: number;
  connections: WorkerConnection[];
  finished: boolean;
  /** The exception that stopped it. */
  stopped: string | null;
  exitCode: number | null;
  bytesRead: number;
}

type WorkerEvent =
  | { event: 'made' | 'failed' | 'empty' | 'finished' }
  | ({ event: 'connected' } & WorkerConnection)
  | { event: 'stopped'; reason: string };

/** By folder, so that each event is read once. */
const reports = singleton('worker-reports', () => new Map<string, WorkerReport[]>());

function note(report: WorkerReport, line: string): void {
  let event;
  try {
    event = JSON.parse(line) as WorkerEvent;
  } catch {
    // Cut short by a full disk.
    return;
  }
  if (event.event === 'connected') report.connections.push(event);
  else if (event.event === 'stopped') report.stopped = event.reason;
  else if (event.event === 'finished') report.finished = true;
  else report[event.event]++;
}

export async function readReports(folder: string, workers: number): Promise<WorkerReport[]> {
  const all =
    reports.get(folder) ??
    Array.from({ length: workers }, (): WorkerReport => ({
      made: 0,
      failed: 0,
      empty: 0,
      connections: [],
      finished: false,
      stopped: null,
      exitCode: null,
      bytesRead: 0,
    }));
  reports.set(folder, all);
  for (const [number, report] of all.entries()) {
    // The status first: once it is there, so is every event.
    const status = (await readPart(path.join(folder, `${number}.exit`), 0, 16)).bytes.toString();
    if (status.endsWith('\n')) report.exitCode = Number(status);
    const { bytes } = await readPart(path.join(folder, `${number}.events`), report.bytesRead, Infinity);
    const whole = bytes.lastIndexOf('\n') + 1;
    report.bytesRead += whole;
    for (const line of bytes.toString('utf8', 0, whole).split('\n')) if (line) note(report, line);
  }
  return all;
}

export function forgetReports(folder: string): void {
  reports.delete(folder);
}
