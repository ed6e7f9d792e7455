import { Option } from 'commander';
import { NAMED_TARGETS } from '../runners/targets/names';

/** `--react`, which may be repeated. `fallback` says in words what its absence means. */
export function reactOption(fallback: string): Option {
  const forms = `${NAMED_TARGETS.join(', ')}, all, versions or npm tags`;
  return new Option('--react <list>', `the targets: ${forms} (default: ${fallback})`).argParser(
    (list: string, earlier?: string) => (earlier === undefined ? list : `${earlier},${list}`),
  );
}
