import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { formatAccepted, readAccepted } from '../report/formats/accepted-file';
import { assertWritable, writeWhole } from '../report/formats/write-whole';
import { describeTerminal } from '../report/terminal';
import { plural } from '../report/test-lists';
import { comparedNothing } from '../report/upgrade-groups';
import { formatUpgradeMarkdown } from '../report/upgrade-markdown';
import { formatUpgradePage } from '../report/upgrade-page';
import { formatUpgrade } from '../report/upgrade-text';
import { SCHEDULINGS, VERDICTS } from '../report/upgrade-types';
import { holdingSignals } from '../runners/child';
import { findRunner } from '../runners/find-runner';
import { type InstalledTarget, installTargets } from '../runners/targets/target';
import { acceptAll, markAccepted } from '../suite/upgrade/accept';
import { EXIT, type ExitCode } from './exit-code';
import { failOnOption, parseSeed, refuseUnfitFlags, runnerOption, wholeNumber } from './options';
import { addReportOptions, checkOutputs, reportPaths, textStream, writeReports } from './output-files';
import { targetNames, type UpgradeOptions } from './upgrade-options';
import { runUpgrade } from './upgrade-run';

/**
 * A test changes in different ways under each scheduling. With a single file, each would call the other's entries
 * outdated.
 */
const ACCEPTED_FILES = { act: 'interleave-accepted.json', browser: 'interleave-accepted.browser.json' };

const MAX_RERUNS = 20;

async function upgradeCommand(options: UpgradeOptions, args: readonly string[]): Promise<ExitCode> {
  const { accept, reruns, failOn, scheduling = 'act', seed } = options;
  const acceptedFile = options.accepted ?? ACCEPTED_FILES[scheduling];
  const outputs = reportPaths(options);
  const names = targetNames(options);
  checkOutputs(outputs, { '--accepted': acceptedFile });
  if (accept) assertWritable(acceptedFile);
  const mustExist = options.accepted !== undefined && !accept;
  let entries = mustExist || existsSync(acceptedFile) ? readAccepted(acceptedFile) : [];
  const runner = findRunner(process.cwd(), options.runner, args);
  refuseUnfitFlags(runner, args, 'An upgrade runs the tests once as they are');
  const [from, to] = names.flatMap(installTargets) as [InstalledTarget, InstalledTarget];

  const report = await runUpgrade({ runner, targets: { from, to }, args, reruns, settings: { scheduling, seed } });

  if (accept) entries = acceptAll(report, entries);
  const stale = markAccepted(report, entries);
  const stream = textStream(outputs);
  stream.write(`\n${formatUpgrade(report, describeTerminal(stream, process.env))}\n`);
  if (stale.length > 0)
    stream.write(`${plural(stale.length, 'change')} in ${acceptedFile}: out of date. --accept renews the file.\n`);
  const written = await holdingSignals(async () => {
    if (accept) writeWhole(acceptedFile, formatAccepted(entries));
    return writeReports(outputs, report, { markdown: formatUpgradeMarkdown, html: formatUpgradePage });
  });
  if (accept) written.push(acceptedFile);
  if (written.length > 0) stream.write(`Wrote ${written.join(', ')}\n`);
  if (comparedNothing(report)) return EXIT.misuse;
  return report.tests.some(({ verdict, accepted }) => !accepted && failOn.includes(verdict)) ? EXIT.finding : EXIT.ok;
}

export function addUpgradeCommand(program: Command): void {
  const command = program
    .command('upgrade')
    .description("run the project's tests on two targets, and say what changes and why")
    .argument('[runner arguments...]', 'passed on to the test runner')
    .addOption(runnerOption())
    .option('--from <target>', "the target to start from (default: the project's own release)")
    .option('--to <target>', 'the target to upgrade to')
    .addOption(
      new Option(
        '--scheduling <kind>',
        'browser plays the tests on the event loop, with no act (default: act)',
      ).choices(SCHEDULINGS),
    );
  addReportOptions(command)
    .addOption(
      failOnOption(
        VERDICTS.filter((verdict) => verdict !== 'same'),
        ['broken', 'changed'],
      ),
    )
    .option('--accepted <file>', `the changes that do not fail the run (default: ${ACCEPTED_FILES.act}, if it exists)`)
    .option('--accept', 'add every broken or changed test to that file')
    .option('--reruns <count>', 'how often to rerun a test that differs', wholeNumber(0, MAX_RERUNS), 1)
    .option('--seed <number>', 'give the tests the same numbers from Math.random on both targets', parseSeed)
    .allowUnknownOption()
    .action(async (args: string[], options: UpgradeOptions) => {
      process.exitCode = await upgradeCommand(options, args);
    });
}
