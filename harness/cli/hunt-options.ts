import { InvalidArgumentError } from 'commander';
import { HUNT_VERDICTS, type HuntVerdict } from '../report/hunt-types';
import type { RunnerName } from '../runners/find-runner';
import type { Runner } from '../runners/runner';
import { InterleaveError } from '../trace/interleave-error';

const MAX_RUNS = 1_000_000;
/** The arguments that a replay needs too, each with its value. */
const SETS_UP = /^(-c|--config|-r|--root|--rootDir|--dir|--project|--selectProjects|--env|--environment|--mode)(=|$)/;

export interface HuntCommandOptions {
  react?: string;
  runner?: RunnerName;
  runs?: number;
  seed: number;
  replay?: string;
  json?: string | true;
  html?: string;
  markdown?: string;
  failOn: HuntVerdict[];
}

export function parseRuns(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= MAX_RUNS) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${MAX_RUNS}.`);
}

export function parseSeed(text: string): number {
  if (/^-?\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number of at most 15 digits.');
}

export const FAILING_VERDICTS = HUNT_VERDICTS.filter((verdict) => verdict !== 'steady');

export function checkHuntArguments({ flags }: Runner, args: readonly string[]): void {
  const unfit = args.find((arg) => flags.unfit.test(arg) || flags.watching.test(arg));
  if (unfit) throw new InterleaveError(`A hunt runs the tests as they are, and then ends, so leave out ${unfit}.`);
}

/** A word as a POSIX shell needs it. */
const quoted = (word: string): string => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** The command that replays a finding in `file`. */
export function replayCommand(
  token: string,
  file: string,
  options: HuntCommandOptions,
  args: readonly string[],
): string {
  const { react, runner } = options;
  const setUp = args.flatMap((arg, index) =>
    !SETS_UP.test(arg) ? [] : arg.includes('=') ? arg : `${arg}=${args[index + 1]}`,
  );
  // Jest takes a file's name as a pattern, and Vitest as text. Both find it by what follows its last special character.
  const filter = file.replace(/^.*[()[\]{}+*?$^|]\/?/, '').replace(/^-/, './-');
  const words = [
    ...(runner ? ['--runner', runner] : []),
    ...(react ? ['--react', react] : []),
    '--replay',
    token,
    filter,
  ];
  return ['npx interleave hunt', ...[...words, ...setUp].map(quoted)].join(' ');
}
