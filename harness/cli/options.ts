// The options and the checks of arguments that several commands share.
import { InvalidArgumentError, Option } from 'commander';
import { RUNNERS } from '../runners/find-runner';
import type { Runner } from '../runners/runner';
import { NAMED_TARGETS, parseTargetList } from '../runners/targets/names';
import { type InstalledTarget, installTargets } from '../runners/targets/target';
import { InterleaveError } from '../trace/interleave-error';

const MAX_SECONDS = 1_000_000;

export const runnerOption = (): Option =>
  new Option('--runner <name>', 'by default, the one that the project uses').choices(RUNNERS);

/** The option `--react`, which may be repeated. `fallback` is the text for the default in the help. */
export function reactOption(fallback: string): Option {
  const forms = `${NAMED_TARGETS.join(', ')}, all, versions or npm tags`;
  return new Option('--react <list>', `the targets: ${forms} (default: ${fallback})`).argParser(
    (list: string, earlier?: string) => (earlier === undefined ? list : `${earlier},${list}`),
  );
}

/** Installs the target of a command that runs on one. `command` starts the error's message. */
export function oneTarget(name: string | undefined, command: string): InstalledTarget | undefined {
  if (name === undefined) return undefined;
  if (parseTargetList(name).length === 1) return installTargets(name)[0];
  throw new InterleaveError(`${command} takes one target, as in --react 18. Run it once for each.`);
}

/** The option `--fail-on`, whose value is a list of some of the verdicts in `choices`, or `none`. */
export function failOnOption(choices: readonly string[], fallback: string[]): Option {
  const parse = (list: string): string[] => {
    const words = list
      .toLowerCase()
      .split(/[\s,]+/)
      .filter(Boolean);
    if (words.join() === 'none') return [];
    if (words.length > 0 && words.every((word) => choices.includes(word))) return words;
    throw new InvalidArgumentError(`Give some of ${choices.join(', ')}, or none.`);
  };
  return new Option('--fail-on <verdicts>', 'the verdicts that give exit code 1, or none')
    .argParser(parse)
    .default(fallback, fallback.join());
}

/** Makes the parser for an option whose value is a whole number from `min` to `max`. */
export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

/** The option `--seconds`, which is the budget of a whole command. */
export function secondsOption(): Option {
  return new Option('--seconds <count>', 'the time for the whole command').argParser((text) => {
    if (/^\d+(\.\d+)?$/.test(text) && Number(text) > 0 && Number(text) <= MAX_SECONDS) return Number(text);
    throw new InvalidArgumentError(`Give a number of seconds above 0, and up to ${MAX_SECONDS}.`);
  });
}

export function parseSeed(text: string): number {
  if (/^-?\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number of at most 15 digits.');
}

/** Refuses the runner's flags that would change the tests or keep it running. `reason` starts the error's message. */
export function refuseUnfitFlags({ flags }: Runner, args: readonly string[], reason: string): void {
  const unfit = args.find((arg) => flags.unfit.test(arg) || flags.watching.test(arg));
  if (unfit) throw new InterleaveError(`${reason}, so leave out ${unfit}.`);
}
