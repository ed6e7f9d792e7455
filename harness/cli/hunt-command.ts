import { type Command, Option } from 'commander';
import { writeWhole } from '../report/formats/write-whole';
import { formatHuntMarkdown } from '../report/hunt-markdown';
import { formatFindingPage, formatHuntPage } from '../report/hunt-page';
import { formatHunt } from '../report/hunt-text';
import type { HuntedTest, HuntReport, HuntVerdict, OtherFinding } from '../report/hunt-types';
import { savePage } from '../report/page-file';
import { describeTerminal } from '../report/terminal';
import { holdingSignals } from '../runners/child';
import { findRunner } from '../runners/find-runner';
import { withScratch } from '../runners/results-file';
import { DEFAULT_RUNS, hunt } from '../suite/hunt/hunt';
import { NO_PAGE, TEST_ID_LENGTH } from '../suite/hunt/jobs';
import { parseHuntToken } from '../suite/hunt/token';
import { InterleaveError } from '../trace/interleave-error';
import { type AcceptableFinding, AcceptedFindings, addAcceptOptions, keyOfPlace } from './accepted-findings';
import { EXIT } from './exit-code';
import { FAILING_VERDICTS, type HuntCommandOptions, replayCommand } from './hunt-options';
import { showHuntProgress } from './hunt-progress';
import {
  failOnOption,
  oneTarget,
  parseSeed,
  refuseUnfitFlags,
  runnerOption,
  secondsOption,
  wholeNumber,
} from './options';
import { addReportOptions, checkOutputs, reportPaths, textStream, writeReports } from './output-files';

const MAX_RUNS = 1_000_000;
const FINDINGS: HuntVerdict[] = ['race', 'flaky', 'suspect'];
const ACCEPTED_FILE = 'interleave-accepted.hunt.json';

/** A cause names no line, so that it survives edits that move the code. */
function acceptable(test: HuntedTest, { verdict, diagnosis }: OtherFinding): AcceptableFinding {
  const file = diagnosis?.sites[0]?.file;
  const cause = diagnosis && (file ? `${diagnosis.kind} in ${file}` : diagnosis.kind);
  return { file: test.file, name: test.name, project: test.project, verdict, cause };
}

/**
 * Marks each test whose findings `accepted` covers, as far as they would fail the command. A test that was not searched
 * to the end does not show that an entry is out of date.
 */
function markAccepted({ tests }: HuntReport, accepted: AcceptedFindings, { failOn, replay }: HuntCommandOptions): void {
  const counts = ({ verdict }: OtherFinding): boolean => FINDINGS.includes(verdict) || failOn.includes(verdict);
  const findings = tests.flatMap((test) =>
    [test, ...(test.others ?? [])].filter(counts).map((found) => ({ test, found })),
  );
  const examined = tests.filter((test) => !replay && !test.spent && (counts(test) || test.verdict === 'steady'));
  const places = new Set(examined.map(keyOfPlace));
  const answers = accepted.apply(
    findings.map(({ test, found }) => acceptable(test, found)),
    (place) => places.has(keyOfPlace(place)),
  );
  for (const [index, { test, found }] of findings.entries()) {
    if (found === test) test.accepted = answers[index] || undefined;
    else if (!answers[index] && failOn.includes(found.verdict)) test.accepted = undefined;
  }
}

/** A hunt that played nothing must not pass a CI job. */
function assertPlayed({ tests, outOfTime }: HuntReport): void {
  if (tests.some(({ verdict, runs, reason }) => verdict !== 'unsuited' && runs > 0 && reason !== NO_PAGE)) return;
  throw new InterleaveError(
    outOfTime
      ? 'No test was played before the time ran out. Raise --seconds, or hunt in fewer files.'
      : 'No test could be played, so nothing was tried. A hunt needs a test that passes and runs in jsdom. The report says why each test was left out.',
  );
}

async function huntCommand(options: HuntCommandOptions, args: readonly string[]): Promise<number> {
  const { runs, seconds, seed, asWritten, failOn } = options;
  const outputs = reportPaths(options);
  const replay = options.replay === undefined ? undefined : [parseHuntToken(options.replay)];
  checkOutputs(outputs, { '--accepted': options.accepted ?? ACCEPTED_FILE });
  const accepted = new AcceptedFindings(options, ACCEPTED_FILE);
  const runner = findRunner(process.cwd(), options.runner, args);
  refuseUnfitFlags(runner, args, 'A hunt runs the tests as they are, and then ends');
  const target = oneTarget(options.react, 'A hunt');

  return holdingSignals(async () => {
    const progress = showHuntProgress(process.stderr);
    const [report, interruption] = await withScratch((scratch) =>
      hunt({ runner, target, args, scratch }, { runs, seconds, seed, asWritten, replay, onProgress: progress.show }),
    ).finally(progress.end);
    if (interruption && report.tests.length + report.notTried.length === 0) throw interruption;
    for (const test of report.tests) {
      if (!test.token) continue;
      test.replay = replayCommand(test.token, test.file, options, args);
      const id = parseHuntToken(test.token).test.slice(0, TEST_ID_LENGTH);
      const { path, problem } = savePage(`hunt ${test.name}`, id, (file) => writeWhole(file, formatFindingPage(test)));
      test.page = path;
      if (problem) process.stderr.write(`${problem}\n`);
    }
    markAccepted(report, accepted, options);
    const stream = textStream(outputs);
    stream.write(`\n${formatHunt(report, describeTerminal(stream, process.env))}\n`);
    for (const path of writeReports(outputs, report, { markdown: formatHuntMarkdown, html: formatHuntPage }))
      stream.write(`Wrote ${path}\n`);
    for (const line of accepted.save()) stream.write(`${line}\n`);
    if (interruption) throw interruption;
    const fails = (test: HuntedTest): boolean =>
      !test.accepted && [test, ...(test.others ?? [])].some(({ verdict }) => failOn.includes(verdict));
    if (report.tests.some(fails)) return EXIT.finding;
    assertPlayed(report);
    return EXIT.ok;
  });
}

export function addHuntCommand(program: Command): void {
  const command = program
    .command('hunt')
    .description("find races and flaky tests in the project's own Testing Library tests, with no edit")
    .argument('[runner arguments...]', 'passed on to Jest or Vitest')
    .addOption(runnerOption())
    .option('--react <target>', "the React to run on (default: the project's own)")
    .option(
      '--runs <count>',
      `runs for each test (default: ${DEFAULT_RUNS}, within ten times the suite's time)`,
      wholeNumber(1, MAX_RUNS),
    )
    .addOption(secondsOption())
    .option('--as-written', "take only the test's own steps, and add no input")
    .addOption(
      new Option('--seed <number>', 'for the orders that are drawn, and Math.random').argParser(parseSeed).default(1),
    )
    .option('--replay <token>', 'examine only the test and the order of a finding');
  addAcceptOptions(addReportOptions(command), ACCEPTED_FILE)
    .addOption(failOnOption(FAILING_VERDICTS, ['race', 'flaky']))
    .allowUnknownOption()
    .action(async (args: string[], options: HuntCommandOptions) => {
      process.exitCode = await huntCommand(options, args);
    });
}
