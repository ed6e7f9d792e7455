import type { Command } from 'commander';
import { describeTerminal } from '../report/terminal';
import { formatTestSummary, type TargetSummary } from '../report/test-summary';
import { countTests } from '../runners/jest/counts';
import type { FileOutcome } from '../runners/jest/outcome';
import { findJest, type JestResult, runJest } from '../runners/jest/run-jest';
import { describeTarget, type InstalledTarget, installTargets } from '../runners/targets/target';
import { InterleaveError } from '../trace/interleave-error';
import { EXIT, type ExitCode } from './exit-code';
import { reactOption } from './react-option';

/** The options with which Jest's own output is data, and stdout is left to it. */
const PRINTS_DATA = /^--(json|listTests|list-tests|showConfig|show-config)(=true)?$/;
const WATCHES = /^--watch(All|-all)?(=true)?$/;

/** Jest says only that it cannot find them, and the project's node_modules may well have them. */
function missingSubpaths(files: readonly FileOutcome[]): string[] {
  const messages = files.flatMap(({ error = '', tests }) => [error, ...tests.flatMap(({ failures }) => failures)]);
  const matches = messages
    .join('\n')
    .matchAll(/(?:Cannot find module '|Could not locate module )(react(?:-dom)?\/[\w./-]+)/g);
  return [...new Set(Array.from(matches, (match) => match[1] as string))];
}

export function summarize(target: InstalledTarget | undefined, result: JestResult): TargetSummary {
  const { exitCode, files, problems } = result;
  const name = target ? describeTarget(target) : "The project's React";
  const counts = files && countTests(files);
  const notes = [...problems];
  if (exitCode !== 0 && !counts) {
    notes.push(exitCode === null ? 'Jest was killed.' : 'Jest ended without a result; see its message above.');
  }
  if (notes.length > 0) return { target: name, verdict: 'ERROR', counts, notes };
  if (exitCode === 0 && !counts?.failed) return { target: name, verdict: 'PASS', counts, notes };
  const missing = target ? missingSubpaths(files ?? []) : [];
  if (missing.length > 0) notes.push(`This React has no ${missing.join(' or ')}.`);
  if (counts?.failed === 0) notes.push('Jest still reports a failure; see its message above.');
  return { target: name, verdict: 'FAIL', counts, notes };
}

export interface TargetResult {
  result: JestResult;
  summary: TargetSummary;
}

/** Runs the project's Jest on each target in turn, showing its output. */
export async function testTargets(list: string | undefined, args: readonly string[]): Promise<TargetResult[]> {
  const jest = findJest(process.cwd());
  const targets = list === undefined ? [undefined] : installTargets(list);
  if (targets.length > 1 && args.some((arg) => WATCHES.test(arg))) {
    throw new InterleaveError('Watch mode would never get past the first target. Name just one with --react.');
  }
  const { colors } = describeTerminal(process.stderr, process.env);
  const results: TargetResult[] = [];
  for (const target of targets) {
    if (target) process.stderr.write(`\n${colors.bold(describeTarget(target))}\n`);
    const result = await runJest({ jest, target, args });
    results.push({ result, summary: summarize(target, result) });
  }
  return results;
}

/** Prints a line for each target, and returns the exit code of the worst. */
export function concludeTests(summaries: readonly TargetSummary[], stream: NodeJS.WriteStream): ExitCode {
  stream.write(`\n${formatTestSummary(summaries, describeTerminal(stream, process.env))}\n`);
  if (summaries.some(({ verdict }) => verdict === 'ERROR')) return EXIT.misuse;
  return summaries.some(({ verdict }) => verdict === 'FAIL') ? EXIT.finding : EXIT.ok;
}

export async function testCommand(list: string | undefined, args: readonly string[]): Promise<ExitCode> {
  const summaries = (await testTargets(list, args)).map(({ summary }) => summary);
  return concludeTests(summaries, args.some((arg) => PRINTS_DATA.test(arg)) ? process.stderr : process.stdout);
}

export function addTestCommand(program: Command): void {
  program
    .command('test')
    .description("run the project's own Jest set-up, once for each target")
    .argument('[jest arguments...]', 'passed on to Jest')
    .addOption(reactOption("the project's own React"))
    .allowUnknownOption()
    .action(async (args: string[], { react }: { react?: string }) => {
      process.exitCode = await testCommand(react, args);
    });
}
