import { HUNT_VERDICTS, type HuntVerdict } from '../report/hunt-types';
import { shellWord } from '../report/shell-word';
import type { RunnerName } from '../runners/find-runner';
import type { AcceptOptions } from './accepted-findings';
import type { ReportOptions } from './output-files';

/** The arguments that a replay needs too, each with its value. */
const SETS_UP = /^(-c|--config|-r|--root|--rootDir|--dir|--project|--selectProjects|--env|--environment|--mode)(=|$)/;

export interface HuntCommandOptions extends ReportOptions, AcceptOptions {
  react?: string;
  runner?: RunnerName;
  runs?: number;
  seconds?: number;
  seed: number;
  asWritten?: boolean;
  replay?: string;
  failOn: HuntVerdict[];
}

export const FAILING_VERDICTS = HUNT_VERDICTS.filter((verdict) => verdict !== 'steady');

/** The command that replays a finding in `file`. */
export function replayCommand(
  token: string,
  file: string,
  options: HuntCommandOptions,
  args: readonly string[],
): string {
  const { react, runner, asWritten } = options;
  const setUp = args.flatMap((arg, index) =>
    !SETS_UP.test(arg) ? [] : arg.includes('=') ? arg : `${arg}=${args[index + 1]}`,
  );
  // Jest takes a file's name as a pattern, and Vitest as text. Both find it by what follows its last special character.
  const filter = file.replace(/^.*[()[\]{}+*?$^|]\/?/, '').replace(/^-/, './-');
  const words = [
    ...(runner ? ['--runner', runner] : []),
    ...(react ? ['--react', react] : []),
    ...(asWritten ? ['--as-written'] : []),
    '--replay',
    token,
    filter,
  ];
  return ['npx interleave hunt', ...[...words, ...setUp].map(shellWord)].join(' ');
}
