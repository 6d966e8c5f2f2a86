import type { Pipeline } from '@/lib/config/sections/pipelines';
import { messageOf } from '@/lib/errors';
import { findProgram, run } from '@/lib/servers/process';
import { about, type Finding } from './finding';

const { ok, problem } = about('Slurm');

export async function checkSlurm(pipelines: Pipeline[]): Promise<Finding[]> {
  const settings = pipelines.flatMap(({ slurm }) =>
    slurm ? [slurm, ...Object.values(slurm.tables ?? {})] : [],
  );
  if (settings.length === 0) return [ok('not used')];

  const missing = ['sbatch', 'squeue', 'scancel', 'sinfo'].filter((name) => !findProgram(name));
  if (missing.length)
    return [
      problem(
        `${missing.join(', ')} not found.`,
        "Run Pipedeck on a node that can submit jobs, with Slurm's commands on its PATH.",
      ),
    ];

  let partitions: string[];
  try {
    partitions = (await run('sinfo', ['--noheader', '--all', '--format=%R'], { timeout: 30_000 }))
      .split('\n')
      .map((name) => name.trim());
  } catch (error) {
    return [problem(messageOf(error), 'Check that the controller and munge are running: `scontrol ping`.')];
  }
  const unknown = new Set(
    settings
      .flatMap(({ partition }) => partition?.split(',') ?? [])
      .filter((name) => !partitions.includes(name)),
  );
  return unknown.size
    ? [
        problem(
          `There is no partition ${[...unknown].join(' or ')}.`,
          `Set slurm.partition to one of ${partitions.join(', ')}.`,
        ),
      ]
    : [ok(`partitions ${partitions.join(', ')}`)];
}
