import { InvalidArgumentError, Option } from 'commander';

/** `--fail-on`, which takes some of `choices`. */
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
