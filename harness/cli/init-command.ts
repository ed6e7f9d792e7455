import { writeFileSync } from 'node:fs';
import type { Command } from 'commander';
import { printable } from '../report/printable';
import type { RunnerName } from '../runners/find-runner';
import { planFor } from '../runners/init/plan';
import { readProject } from '../runners/init/project';
import type { ProjectFile } from '../runners/project-files';
import { InterleaveError } from '../trace/interleave-error';
import { runnerOption } from './options';

/** The flag `wx` refuses whatever is at the path already, a dangling link included. */
function create({ path, text }: ProjectFile): string {
  try {
    writeFileSync(path, text, { flag: 'wx' });
    return `Created ${path}`;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EEXIST') return `Kept ${path}, which exists`;
    throw new InterleaveError(`Cannot create ${path} (${code}). Check that you can write there, and run this again.`);
  }
}

export function addInitCommand(program: Command): void {
  program
    .command('init')
    .description('add the set-up for Jest or Vitest and a first spec; no existing file is changed')
    .addOption(runnerOption())
    .action(({ runner }: { runner?: RunnerName }) => {
      const { files, advice, command } = planFor(readProject(process.cwd(), runner));
      for (const file of files) console.log(printable(create(file)));
      if (advice) console.log(`\n${advice}`);
      console.log(`\nRun the spec with: ${command}`);
    });
}
