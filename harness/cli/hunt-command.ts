import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { writeWhole } from '../report/formats/write-whole';
import { formatHuntMarkdown } from '../report/hunt-markdown';
import { formatFindingPage, formatHuntPage } from '../report/hunt-page';
import { formatHunt } from '../report/hunt-text';
import type { HuntedTest, HuntReport } from '../report/hunt-types';
import { describeTerminal } from '../report/terminal';
import { holdingSignals } from '../runners/child';
import { findRunner } from '../runners/find-runner';
import { withScratch } from '../runners/results-file';
import { parseTargetList } from '../runners/targets/names';
import { type InstalledTarget, installTargets } from '../runners/targets/target';
import { DEFAULT_RUNS, hunt } from '../suite/hunt/hunt';
import { parseHuntToken } from '../suite/hunt/token';
import { InterleaveError } from '../trace/interleave-error';
import { EXIT } from './exit-code';
import { failOnOption } from './fail-on';
import {
  checkHuntArguments,
  FAILING_VERDICTS,
  type HuntCommandOptions,
  parseRuns,
  parseSeed,
  replayCommand,
} from './hunt-options';
import { showHuntProgress } from './hunt-progress';
import { checkOutputs, STDOUT, writeOutput } from './output-files';
import { runnerOption } from './runner-option';

const FORMATS = {
  '--json': (report: HuntReport): string => `${JSON.stringify(report)}\n`,
  '--markdown': formatHuntMarkdown,
  '--html': formatHuntPage,
};

function targetOf(name: string | undefined): InstalledTarget | undefined {
  if (name === undefined) return undefined;
  if (parseTargetList(name).length === 1) return installTargets(name)[0];
  throw new InterleaveError('A hunt takes one target, as in --react 18. Run it once for each.');
}

/** A page that cannot be written must not hide the finding. */
function savePage(test: HuntedTest, id: string): void {
  const folder = process.env.INTERLEAVE_PAGES || '.interleave';
  if (folder === 'off') return;
  const words = test.name.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
  const path = join(folder, `${[...['hunt', ...words].join('-')].slice(0, 60).join('')}-${id}.html`);
  try {
    writeWhole(path, formatFindingPage(test));
    test.page = path;
  } catch (error) {
    process.stderr.write(`No page was written: ${(error as Error).message} INTERLEAVE_PAGES sets the folder.\n`);
  }
}

async function huntCommand(options: HuntCommandOptions, args: readonly string[]): Promise<number> {
  const { json, markdown, html, runs, seed, failOn } = options;
  const outputs = { '--json': json === true ? STDOUT : json, '--markdown': markdown, '--html': html };
  const replay = options.replay === undefined ? undefined : [parseHuntToken(options.replay)];
  checkOutputs(outputs, {});
  const runner = findRunner(process.cwd(), options.runner, args);
  checkHuntArguments(runner, args);
  const target = targetOf(options.react);

  return holdingSignals(async () => {
    const progress = showHuntProgress(process.stderr);
    const [report, interruption] = await withScratch((scratch) =>
      hunt({ runner, target, args, scratch }, { runs, seed, replay, onProgress: progress.show }),
    ).finally(progress.end);
    if (interruption && report.tests.length + report.notTried.length === 0) throw interruption;
    for (const test of report.tests) {
      if (!test.token) continue;
      test.replay = replayCommand(test.token, test.file, options, args);
      savePage(test, parseHuntToken(test.token).test);
    }
    const stream = Object.values(outputs).includes(STDOUT) ? process.stderr : process.stdout;
    stream.write(`\n${formatHunt(report, describeTerminal(stream, process.env))}\n`);
    for (const [option, format] of Object.entries(FORMATS)) {
      const path = outputs[option as keyof typeof FORMATS];
      if (path !== undefined) writeOutput(path, format(report));
      if (path !== undefined && path !== STDOUT) stream.write(`Wrote ${path}\n`);
    }
    if (interruption) throw interruption;
    return report.tests.some(({ verdict }) => failOn.includes(verdict)) ? EXIT.finding : EXIT.ok;
  });
}

export function addHuntCommand(program: Command): void {
  program
    .command('hunt')
    .description("find races and flaky tests in the project's own Testing Library tests, with no edit")
    .argument('[runner arguments...]', 'passed on to Jest or Vitest')
    .addOption(runnerOption())
    .option('--react <target>', "the React to run on (default: the project's own)")
    .option(
      '--runs <count>',
      `runs for each test (default: ${DEFAULT_RUNS}, within ten times the suite's time)`,
      parseRuns,
    )
    .addOption(
      new Option('--seed <number>', 'for the orders that are drawn, and Math.random').argParser(parseSeed).default(1),
    )
    .option('--replay <token>', 'examine only the test and the order of a finding')
    .option('--json [file]', 'write the report as JSON; with no file, to stdout')
    .option('--html <file>', 'write one self-contained page')
    .option('--markdown <file>', 'write a summary for a pull request')
    .addOption(failOnOption(FAILING_VERDICTS, ['race', 'flaky']))
    .allowUnknownOption()
    .action(async (args: string[], options: HuntCommandOptions) => {
      process.exitCode = await huntCommand(options, args);
    });
}
