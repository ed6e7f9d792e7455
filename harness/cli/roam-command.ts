import { existsSync, readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { type ReportedFinding, ROAM_VERSION, type RoamReport } from '../report/formats/roam-file';
import { formatRoamMarkdown, formatRoamPage, formatRoamReport } from '../report/roam/report-formats';
import type { RoamFinding, RoamResult } from '../report/roam/types';
import { stringLiteral } from '../report/script';
import { plural } from '../report/test-lists';
import { findAppRunner } from '../runners/app/app-runner';
import { holdingSignals } from '../runners/child';
import { withScratch } from '../runners/results-file';
import { parseRoamToken } from '../scenario/roam/token';
import { findAppFiles } from '../suite/roam/app-files';
import { setUpCode } from '../suite/roam/app-spec';
import { roamApp } from '../suite/roam/roam-app';
import { forCommand } from '../suite/roam/roam-process';
import { InterleaveError } from '../trace/interleave-error';
import { AcceptedFindings, keyOfPlace } from './accepted-findings';
import { EXIT } from './exit-code';
import { oneTarget, refuseUnfitFlags } from './options';
import { checkOutputs, reportPaths, textStream, writeReports } from './output-files';
import { startSparseProgress } from './progress';
import { ACCEPTED_FILE, addRoamOptions, type RoamCommandOptions, roamReplayCommand, valuesOf } from './roam-options';

function describeProgress(soFar: RoamResult | undefined, maxRuns: number): string {
  if (!soFar) return 'Loading the app';
  const { runs, reached, findings } = soFar;
  return `Roaming: ${runs} of at most ${plural(maxRuns, 'run')}, ${plural(reached.controls, 'control')}, ${plural(findings.length, 'finding')}`;
}

/** A finding's cause with the text of each line in place of its number, so that it survives edits elsewhere in the file. */
function lastingCause({ cause, diagnosis }: RoamFinding): string {
  return diagnosis.sites.reduce((text, { file, line }) => {
    const source = existsSync(file) ? readFileSync(file, 'utf8').split('\n')[line - 1]?.trim() : undefined;
    return source ? `${text} `.replace(`${file}:${line} `, () => `${file} \`${source.slice(0, 120)}\` `).trim() : text;
  }, cause);
}

/** A script follows a scenario, and this command has none for the user to see. So the lines that load the app are added. */
function withSetUp(finding: RoamFinding, setUp: string[]): RoamFinding {
  const add = (text: string): string =>
    text.replace(/^( *)sim\.wholeApp\(\);$/m, (_, indent) => setUp.map((line) => indent + line).join('\n'));
  return {
    ...finding,
    script: add(finding.script),
    report: add(finding.report).replace(
      /^(As a fixed script.*), after the scenario:$/m,
      "$1, in a spec in the project's folder:",
    ),
  };
}

async function roamCommand(entry: string, args: string[], options: RoamCommandOptions): Promise<number> {
  const { handlers, har, start, avoid = [], reload = [], runs, seconds, workers, seed, replay, failOn } = options;
  const root = process.cwd();
  const outputs = reportPaths(options);
  const accepted = new AcceptedFindings(options, ACCEPTED_FILE);
  checkOutputs(outputs, { 'the entry': entry, '--accepted': accepted.path, ...(har && { '--har': har }) });
  if (replay !== undefined) parseRoamToken(replay);
  const stray = args.find((arg, index) => !arg.startsWith('-') && !args[index - 1]?.startsWith('-'));
  if (stray) throw new InterleaveError(`A roam takes one entry file, but got ${entry} and ${stray}.`);
  const files = findAppFiles(root, { entry, handlers, har });
  const target = oneTarget(options.react, 'A roam');
  const starts = start ?? [undefined];

  return withScratch(async (scratch) => {
    const runner = findAppRunner(root, scratch, options.runner, args);
    refuseUnfitFlags(runner.runner, args, 'A roam runs once, and then ends');
    const startMs = performance.now();
    const progress = startSparseProgress(process.stderr, process.env);
    const outcome = await roamApp({
      ...{ root, files, runner, target, scratch, starts, seconds, workers, reload },
      options: {
        seed,
        maxRuns: runs,
        replay,
        values: valuesOf(options),
        avoid,
        failOn: options.ignoreErrors ? [] : undefined,
      },
      onProgress: (soFar) =>
        progress.show(soFar ? 'roaming' : 'loading', describeProgress(soFar, runs * starts.length)),
    }).finally(progress.end);
    const { result, stoppedBy } = outcome;
    if (!result) throw stoppedBy;

    const place = { file: files.entry };
    const isWhole = !stoppedBy && !replay && result.reached.controlsLeft + result.reached.pairsLeft === 0;
    const areAccepted = accepted.apply(
      result.findings.map((finding) => ({ ...place, verdict: finding.verdict, cause: lastingCause(finding) })),
      (other) => isWhole && keyOfPlace(other) === keyOfPlace(place),
    );
    const findings = result.findings.map((finding, index): ReportedFinding => {
      const { token } = finding;
      const start = outcome.starts.get(token);
      return {
        ...withSetUp(finding, setUpCode(files, runner.kind, '.', start && stringLiteral(start))),
        ...{
          start,
          replay: roamReplayCommand(entry, options, args, { token, start }),
          accepted: areAccepted[index] || undefined,
        },
      };
    });
    const report: RoamReport = {
      ...{ version: ROAM_VERSION, kind: 'roam', entry: files.entry, ...result, findings },
      ...{ notices: result.notices.map(forCommand), notice: result.notice && forCommand(result.notice) },
      ...{ interrupted: stoppedBy ? true : undefined, seconds: Math.round(performance.now() - startMs) / 1000 },
    };
    const stream = textStream(outputs);
    stream.write(`\n${formatRoamReport(report)}\n`);
    const written = writeReports(outputs, report, { markdown: formatRoamMarkdown, html: formatRoamPage });
    for (const line of [...written.map((path) => `Wrote ${path}`), ...accepted.save()]) stream.write(`${line}\n`);
    if (stoppedBy) throw stoppedBy;
    return findings.some((finding) => !finding.accepted && failOn.includes(finding.verdict)) ? EXIT.finding : EXIT.ok;
  });
}

export function addRoamCommand(program: Command): void {
  const command = program
    .command('roam')
    .description('find races in a whole app, with no test and no steps written')
    .argument('<entry>', 'the file that mounts the app, such as src/main.tsx')
    .argument('[runner arguments...]', 'passed on to Jest or Vitest, such as --config FILE');
  addRoamOptions(command)
    .allowUnknownOption()
    .action(async (entry: string, args: string[], options: RoamCommandOptions) => {
      process.exitCode = await holdingSignals(() => roamCommand(entry, args, options));
    });
}
