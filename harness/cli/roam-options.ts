import { availableParallelism } from 'node:os';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { shellWord } from '../report/shell-word';
import type { RunnerName } from '../runners/find-runner';
import { type AcceptOptions, addAcceptOptions } from './accepted-findings';
import { failOnOption, parseSeed, runnerOption, secondsOption, wholeNumber } from './options';
import { addReportOptions, type ReportOptions } from './output-files';

export const ACCEPTED_FILE = 'interleave-accepted.roam.json';
export const DEFAULT_ROAM_RUNS = 400;
const MAX_RUNS = 1_000_000;
const MAX_WORKERS = 256;

export interface RoamCommandOptions extends ReportOptions, AcceptOptions {
  handlers?: string;
  har?: string;
  start?: string[];
  value?: string[];
  avoid?: string[];
  reload?: string[];
  ignoreErrors?: boolean;
  runner?: RunnerName;
  react?: string;
  runs: number;
  seconds?: number;
  workers: number;
  seed: number;
  replay?: string;
  failOn: string[];
}

const repeatable =
  (parse = (text: string): string => text) =>
  (text: string, earlier: string[] = []): string[] => [...new Set([...earlier, parse(text)])];

/** An address that was copied from a browser has the origin of the development server, which means nothing in a run. */
function parseStart(text: string): string {
  const base = 'http://localhost/';
  const url = URL.canParse(text, base) && new URL(text, base);
  if (!url || !/^https?:$/.test(url.protocol)) throw new InvalidArgumentError('Give a path, such as /settings.');
  return url.pathname.replace(/^\/+/, '/') + url.search + url.hash;
}

function parseValue(text: string): string {
  if (/^[^=]+=/.test(text)) return text;
  throw new InvalidArgumentError('Give a label and a text, such as Email=ann@example.com.');
}

export function valuesOf({ value = [] }: RoamCommandOptions): Record<string, string> {
  return Object.fromEntries(value.map((pair) => [pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1)]));
}

export function addRoamOptions(command: Command): Command {
  command
    .option('--handlers <file>', "a module that exports MSW's handlers, or a function of a Request")
    .option('--har <file>', "a browser's network log, whose replies are served")
    .option('--start <url>', 'an address to start from; may be repeated', repeatable(parseStart))
    .option('--value <label=text>', 'what to type into a field; may be repeated', repeatable(parseValue))
    .option('--avoid <name>', 'a control to leave alone; may be repeated', repeatable())
    .option('--reload <package>', 'a package that holds state, for Vitest to load anew; may be repeated', repeatable())
    .option('--ignore-errors', "go on after the app's uncaught errors")
    .addOption(runnerOption())
    .option('--react <target>', "the React to run on (default: the project's own)")
    .option('--runs <count>', 'runs for each start address', wholeNumber(1, MAX_RUNS), DEFAULT_ROAM_RUNS)
    .addOption(secondsOption())
    .addOption(
      new Option('--workers <count>', 'how many processes to use')
        .argParser(wholeNumber(1, MAX_WORKERS))
        .default(availableParallelism(), 'one for each core'),
    )
    .addOption(new Option('--seed <number>', 'for Math.random and crypto').argParser(parseSeed).default(1))
    .option('--replay <token>', 'play only the finding with this token');
  return addAcceptOptions(addReportOptions(command), ACCEPTED_FILE).addOption(
    failOnOption(['race', 'suspect'], ['race']),
  );
}

/** The command that replays a finding. The text of a password is left for the user to fill in. */
export function roamReplayCommand(
  entry: string,
  options: RoamCommandOptions,
  args: readonly string[],
  { token, start }: { token: string; start?: string },
): string {
  const { handlers, har, avoid, reload, runner, react, ignoreErrors } = options;
  const value = options.value?.map((pair) => pair.replace(/^([^=]*(pass|secret|token)[^=]*=).*/is, '$1…'));
  const flags = Object.entries({ handlers, har, start, value, avoid, reload, runner, react, replay: token });
  const words = flags.flatMap(([name, given]) => [given ?? []].flat().flatMap((text) => [`--${name}`, text]));
  return [
    'npx interleave roam',
    ...[entry, ...words, ...(ignoreErrors ? ['--ignore-errors'] : []), ...args].map(shellWord),
  ].join(' ');
}
