import { expect, test } from 'vitest';
import { readQueue } from './slurm';

test("each task is told by squeue's line for it, also where several share one", () => {
  const text =
    'CLUSTER: other\n0|COMPLETING|None\n1|PENDING|Resources\n2,4-5%2|CANCELLED|None\n3|TIMEOUT|TimeLimit\n';
  const cancelled = { alive: false, note: 'Slurm reports CANCELLED.' };
  expect(readQueue(text, 7)).toEqual({
    busy: true,
    workers: [
      { alive: true, note: null },
      { alive: true, note: "Waiting in Slurm's queue (Resources)." },
      cancelled,
      { alive: false, note: 'Slurm reports TIMEOUT.' },
      cancelled,
      cancelled,
      { alive: false, note: null },
    ],
  });
});
