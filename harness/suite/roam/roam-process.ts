import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { printableMessage } from '../../report/printable';
import type { RoamResult } from '../../report/roam/types';
import type { AppRunner } from '../../runners/app/app-runner';
import { APP_PLAN_TOPIC, type AppPlan, HARNESS_DIRECTORY } from '../../runners/app/plan';
import { Channel } from '../../runners/channel';
import { endOfOutput } from '../../runners/end-of-output';
import type { RunnerResult, RunRequest } from '../../runners/runner';
import { InterleaveError } from '../../trace/interleave-error';
import { JOB_TOPIC, type JobProgress, PROGRESS_TOPIC, type RoamJob } from './job';

const MAX_FRAMES = 8;

/** A message of `roam` names the remedy for a spec. These are the remedies for the command. */
const REMEDIES: [RegExp, string][] = [
  [/Add (one|a handler( for it)?) to sim\.http\./g, 'Serve it with --handlers or --har.'],
  [
    /Render the app in the scenario, with .*?what it loads\./g,
    'Give the file that mounts the app, such as src/main.tsx, and serve what it loads with --handlers or --har.',
  ],
  [
    /Create it inside the scenario, or load the app with sim\.fresh or sim\.loadApp\./g,
    'If a package holds it, name that package with --reload.',
  ],
  [/give the option failOn: \[\]/g, 'add --ignore-errors'],
  [/\bmaxRuns or maxSeconds\b/g, '--runs or --seconds'],
  [/\bthe option values\b/g, '--value'],
  [/\bthe option avoid\b/g, '--avoid'],
  [/\bsign in in the scenario\b/g, 'sign in in the module of --handlers'],
  [/\bsim\.http or sim\.service\b/g, '--handlers or --har'],
  [/\bsim\.http\b/g, '--handlers'],
];

export const forCommand = (message: string): string =>
  REMEDIES.reduce((text, [remedy, replacement]) => text.replace(remedy, replacement), message);

/** The runner's account of a failure, without the frames of the runner and of this package. */
function failureText({ files, problems, output }: RunnerResult): string {
  const failures = files.flatMap(({ error, tests }) => [error ?? [], ...tests.map((test) => test.failures)].flat());
  const text = problems.join('\n') || failures[0] || endOfOutput(output);
  let frames = 0;
  const isShown = (line: string): boolean =>
    !/^\s+at /.test(line) ||
    (!line.includes(HARNESS_DIRECTORY) &&
      !/node:|jest|vite|\.interleave|<anonymous>\)?$/.test(line) &&
      ++frames <= MAX_FRAMES);
  return stripVTControlCharacters(text)
    .replace(/^InterleaveError: /, '')
    .split('\n')
    .filter(isShown)
    .join('\n');
}

/** One process of the runner, which roams one shard from one address. */
export class RoamProcess {
  private readonly directory: string;

  constructor(
    readonly job: RoamJob,
    scratch: string,
  ) {
    this.directory = mkdtempSync(join(scratch, 'roam-'));
  }

  /** What the process has reported so far. `lines` grows with each run that it begins. */
  read(): { result: RoamResult | undefined; isDone: boolean; lines: number } {
    const lines = new Channel<JobProgress>(PROGRESS_TOPIC, this.directory).read();
    const { result, isDone = false } = lines.findLast((line) => line.result) ?? {};
    const findings = lines.findLast((line) => line.findings)?.findings ?? [];
    return { result: result && { ...result, findings }, isDone, lines: lines.length };
  }

  async run({ runner, args }: AppRunner, plan: AppPlan, request: Omit<RunRequest, 'args'>): Promise<void> {
    const { directory } = this;
    new Channel<AppPlan>(APP_PLAN_TOPIC, directory).send(plan);
    new Channel<RoamJob>(JOB_TOPIC, directory).send(this.job);
    const ending = await runner.run({ ...request, args, quiet: true, channelDirectory: directory });
    const { isDone, lines } = this.read();
    if (isDone) return;
    const cause = forCommand(printableMessage(failureText(ending))) || `${runner.name} ended with no message.`;
    const opening = lines > 0 ? 'The app could not be roamed' : `${runner.name} could not start on the app`;
    throw new InterleaveError(`${opening}${this.job.url ? ` from ${this.job.url}` : ''}:\n${cause}`);
  }
}
