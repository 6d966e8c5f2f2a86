import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';

/** An id alone may have passed to another process. */
export interface ProcessId {
  pid: number;
  started: string;
}

interface Process extends ProcessId {
  parent: number;
  /** The process that leads its session; where `ps` does not tell, its group. */
  leader: number;
}

const hasProc = process.platform === 'linux';

const bootId = (): string => (hasProc ? readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim() : '');

function fromProc(pid: number, boot: string): Process[] {
  try {
    const text = readFileSync(`/proc/${pid}/stat`, 'utf8');
    // The name before these fields may hold spaces and brackets.
    const [state, parent, , session, ...rest] = text.slice(text.lastIndexOf(')') + 2).split(' ');
    return state === 'Z'
      ? []
      : [{ pid, parent: Number(parent), leader: Number(session), started: `${boot}/${rest[15]}` }];
  } catch {
    return [];
  }
}

function fromPs(): Process[] {
  const lines = execFileSync('ps', ['-axo', 'pid=,ppid=,pgid=,stat=,lstart='], { encoding: 'utf8' })
    .trim()
    .split('\n');
  return lines.flatMap((line) => {
    const [pid, parent, group, state = '', ...started] = line.trim().split(/\s+/);
    return state.startsWith('Z')
      ? []
      : { pid: Number(pid), parent: Number(parent), leader: Number(group), started: `/${started.join(' ')}` };
  });
}

function allProcesses(): Process[] {
  if (!hasProc) return fromPs();
  const boot = bootId();
  return readdirSync('/proc').flatMap((name) => (/^\d+$/.test(name) ? fromProc(Number(name), boot) : []));
}

export function identify(pid: number): ProcessId {
  const found = hasProc ? fromProc(pid, bootId())[0] : fromPs().find((one) => one.pid === pid);
  return { pid, started: found?.started ?? `${bootId()}/ended` };
}

export function isRunning({ pid, started }: ProcessId): boolean {
  return !started.endsWith('/ended') && identify(pid).started === started;
}

/** These processes, those in the sessions that they lead or led, and all that descend from either. */
export function familyOf(known: readonly ProcessId[]): ProcessId[] {
  const all = allProcesses();
  const boot = `${bootId()}/`;
  const isReused = ({ pid, started }: ProcessId): boolean =>
    all.some((one) => one.pid === pid && one.started !== started);
  const pids = new Set(
    known.filter((one) => one.started.startsWith(boot) && !isReused(one)).map(({ pid }) => pid),
  );
  const family = new Set(all.filter(({ pid, leader }) => pids.has(pid) || pids.has(leader)));
  for (const member of family) for (const one of all) if (one.parent === member.pid) family.add(one);
  return [...family].map(({ pid, started }) => ({ pid, started }));
}
