import { InterleaveError } from '../../trace/interleave-error';
import type { InNode } from './api';

const COMMANDS = ['run', 'related'];
const OTHER_COMMANDS = ['watch', 'dev', 'bench', 'list', 'init', 'doctor'];
/** These options make Vitest do something other than run the tests. */
const OTHER_OPTIONS = ['mergeReports', 'listTags', 'clearCache', 'standalone'];

const camelCase = (name: string): string => name.replace(/(?<=[a-z])-([a-z])/g, (_, first) => first.toUpperCase());

/** `parseCLI` lets any option through, and a mistyped `--react` would pass on the wrong React. Only its help lists them. */
function knownOptions(parseCLI: typeof InNode.parseCLI): Set<string> {
  const [{ argv }, { log, info }] = [process, console];
  let help = '';
  const keep = (text: string): void => {
    help += text;
  };
  try {
    process.argv = ['--help', '--expand-help'];
    Object.assign(console, { log: keep, info: keep });
    parseCLI(['vitest', '--help']);
  } finally {
    process.argv = argv;
    Object.assign(console, { log, info });
  }
  const flags = help.match(/(?<=^ +(?:-\w, )?--?(?:no-)?)\w[\w-]*/gm) ?? [];
  return new Set(flags.map((flag) => camelCase(flag.replace(/^no-/, ''))));
}

/** Reads the arguments as `vitest run` would. */
export function readArguments({ parseCLI }: typeof InNode, args: string[]): [filters: string[], InNode.CliOptions] {
  const [first = ''] = args;
  const { filter, options } = parseCLI(['vitest', ...(COMMANDS.includes(first) ? [] : ['run']), ...args]);
  const other = OTHER_COMMANDS.includes(first) ? first : OTHER_OPTIONS.find((name) => Reflect.get(options, name));
  if (other) throw new InterleaveError(`This command runs the tests. For Vitest's ${other}, start Vitest itself.`);
  const known = knownOptions(parseCLI);
  const unknown = Object.keys(options).find((name) => name !== '--' && name !== 'related' && !known.has(name));
  if (unknown && known.has('config')) {
    const flag = `${unknown.length > 1 ? '--' : '-'}${unknown}`;
    throw new InterleaveError(`Neither this command nor Vitest has an option ${flag}. See \`npx vitest --help\`.`);
  }
  const { exclude, ...rest } = options;
  const filters = filter.map((each) => each.replaceAll('\\', '/'));
  const watch = Boolean(options.watch || options.ui);
  return [
    filters,
    {
      ...rest,
      ...(exclude && { cliExclude: [exclude].flat() }),
      ...(filters.some((each) => each.includes(':')) && { includeTaskLocation: true }),
      watch,
      run: !watch,
    },
  ];
}
