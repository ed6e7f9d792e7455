import type { Command } from 'commander';
import { describeTerminal } from '../report/terminal';
import { type Counts, formatTestSummary, type TargetSummary } from '../report/test-summary';
import { findRunner, type RunnerName } from '../runners/find-runner';
import type { FileOutcome, Runner, RunnerResult } from '../runners/runner';
import { describeTarget, type InstalledTarget, installTargets } from '../runners/targets/target';
import { InterleaveError } from '../trace/interleave-error';
import { EXIT, type ExitCode } from './exit-code';
import { reactOption, runnerOption, wholeNumber } from './options';
import { MAX_SHARD_PROCESSES, sharded } from './test-shards';

interface Options {
  react?: string;
  runner?: RunnerName;
  shards?: number;
}

/** A file that fails outside its tests counts as one failure. */
function countTests(files: readonly FileOutcome[]): Counts {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for (const { error, tests } of files) {
    if (error) counts.failed++;
    for (const { status } of tests) counts[status]++;
  }
  return counts;
}

/**
 * The entry points of React that the target lacks. The runner says only that it cannot find them, which is confusing
 * when the project's own React has them.
 */
function missingSubpaths(files: readonly FileOutcome[]): string[] {
  const messages = files.flatMap(({ error = '', tests }) => [error, ...tests.flatMap(({ failures }) => failures)]);
  const matches = messages
    .join('\n')
    .matchAll(/(?:Cannot find module '|Could not locate module )(react(?:-dom)?\/[\w./-]+)/g);
  return [...new Set(Array.from(matches, (match) => match[1] as string))];
}

function summarize(runner: Runner, target: InstalledTarget | undefined, result: RunnerResult): TargetSummary {
  const { exitCode, files, complete, problems } = result;
  const name = target ? describeTarget(target) : "The project's React";
  const counts = complete ? countTests(files) : undefined;
  const notes = [...problems];
  if (exitCode !== 0 && !counts) {
    notes.push(
      `${runner.name} ${exitCode === null ? 'was killed' : 'ended without a result; see its message above, and correct the configuration or arguments'}.`,
    );
  }
  if (notes.length > 0) return { target: name, verdict: 'ERROR', counts, notes };
  if (exitCode === 0 && !counts?.failed) return { target: name, verdict: 'PASS', counts, notes };
  const missing = target ? missingSubpaths(files) : [];
  if (missing.length > 0) notes.push(`This React has no ${missing.join(' or ')}.`);
  if (counts?.failed === 0) notes.push(`${runner.name} still reports a failure; see its message above.`);
  return { target: name, verdict: 'FAIL', counts, notes };
}

/** Runs the project's tests on each target in turn, showing the runner's output. */
export async function testTargets(
  list: string | undefined,
  args: readonly string[],
  runner: Runner = findRunner(process.cwd(), undefined, args),
): Promise<TargetSummary[]> {
  const targets = list === undefined ? [undefined] : installTargets(list);
  if (targets.length > 1 && args.some((arg) => runner.flags.watching.test(arg))) {
    throw new InterleaveError('Watch mode would never get past the first target. Name just one with --react.');
  }
  const { colors } = describeTerminal(process.stderr, process.env);
  const summaries: TargetSummary[] = [];
  for (const target of targets) {
    if (target) process.stderr.write(`\n${colors.bold(describeTarget(target))}\n`);
    summaries.push(summarize(runner, target, await runner.run({ target, args })));
  }
  return summaries;
}

/** Prints a line for each target, and returns the exit code of the worst. */
export function concludeTests(summaries: readonly TargetSummary[], stream: NodeJS.WriteStream): ExitCode {
  stream.write(`\n${formatTestSummary(summaries, describeTerminal(stream, process.env))}\n`);
  if (summaries.some(({ verdict }) => verdict === 'ERROR')) return EXIT.misuse;
  return summaries.some(({ verdict }) => verdict === 'FAIL') ? EXIT.finding : EXIT.ok;
}

export function addTestCommand(program: Command): void {
  program
    .command('test')
    .description("run the project's own tests, once for each target")
    .argument('[runner arguments...]', 'passed on to the test runner')
    .addOption(reactOption("the project's own React"))
    .addOption(runnerOption())
    .option('--shards <count>', 'split every search over this many processes', wholeNumber(1, MAX_SHARD_PROCESSES))
    .allowUnknownOption()
    .action(async (args: string[], { react, runner: name, shards = 1 }: Options) => {
      const runner = sharded(findRunner(process.cwd(), name, args), shards, args);
      const stream = args.some((arg) => runner.flags.printingData.test(arg)) ? process.stderr : process.stdout;
      process.exitCode = concludeTests(await testTargets(react, args, runner), stream);
    });
}
