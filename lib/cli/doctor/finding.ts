export type Finding =
  | { status: 'ok'; subject: string; message: string }
  /** A warning leaves the exit code at 0. */
  | { status: 'warning' | 'problem'; subject: string; message: string; mend: string };

/** Ways to report on one subject. */
export function about(subject: string) {
  return {
    ok: (message: string): Finding => ({ status: 'ok', subject, message }),
    warning: (message: string, mend: string): Finding => ({ status: 'warning', subject, message, mend }),
    problem: (message: string, mend: string): Finding => ({ status: 'problem', subject, message, mend }),
  };
}

export const counted = (count: number, noun: string) => `${count} ${noun}${count === 1 ? '' : 's'}`;
