import semver from 'semver';
import { InterleaveError } from '../../trace/interleave-error';

const OLDEST_MAJOR = 15;
const LEGACY_SUFFIX = '-legacy';
const MAX_NAME_LENGTH = 80;

/** The releases that the catalogue was recorded on. */
const PINNED_RELEASES: ReadonlyMap<string, string> = new Map([
  ['15', '15.7.0'],
  ['16', '16.14.0'],
  ['17', '17.0.2'],
  ['18', '18.3.1'],
  ['19', '19.3.1'],
]);

export const NAMED_TARGETS: readonly string[] = ['15', '16', '17', '18-legacy', '18', '19'];

export const TARGET_FORMS = `Use ${NAMED_TARGETS.join(', ')}, all, a version such as 18.2.0, or an npm tag such as canary.`;

/** A target as the user named it, before the registry has been asked about it. */
export interface TargetName {
  /** The name in its plain spelling: `18` for `v18`. */
  label: string;
  /** An exact version, a partial one or an npm tag. It cannot read as an option, a path or an address. */
  wanted: string;
  /** Whether the name ends in `-legacy`. */
  legacy: boolean;
}

export function isExactVersion(text: string): boolean {
  return semver.valid(text) === text;
}

/** React publishes its experimental builds as 0.0.0-experimental-…, whatever their age. */
export function isUnnumbered(version: string): boolean {
  return version.startsWith('0.0.0-');
}

export function assertSupported(label: string, version: string): void {
  if (Number.parseInt(version, 10) < OLDEST_MAJOR && !isUnnumbered(version)) {
    throw new InterleaveError(`React ${label} is too old: the oldest supported is ${OLDEST_MAJOR}. ${TARGET_FORMS}`);
  }
}

function parseTargetName(text: string): TargetName {
  const label = text.toLowerCase().replace(/^v(?=\d)/, '');
  const legacy = label.endsWith(LEGACY_SUFFIX);
  const base = legacy ? label.slice(0, -LEGACY_SUFFIX.length) : label;
  const isVersion = isExactVersion(base) || /^(0|[1-9]\d{0,3})(\.(0|[1-9]\d{0,3}))?$/.test(base);
  const isTag = /^[a-z][a-z0-9-]*$/.test(base) && semver.validRange(base) === null && !['all', 'legacy'].includes(base);
  if (text.length > MAX_NAME_LENGTH || !(isVersion || isTag)) {
    throw new InterleaveError(`Unknown target ${JSON.stringify(text.slice(0, MAX_NAME_LENGTH))}. ${TARGET_FORMS}`);
  }
  if (isVersion) assertSupported(base, base);
  if (legacy && Number.parseInt(base, 10) !== 18) {
    throw new InterleaveError(
      `Unknown target "${label}": only React 18 has two kinds of root. Use 18-legacy, or ${base} without the suffix.`,
    );
  }
  return { label, wanted: PINNED_RELEASES.get(base) ?? base, legacy };
}

/** Reads a list such as `17, 18-legacy,canary`, in the order given, naming each target once. */
export function parseTargetList(list: string): TargetName[] {
  const names = list
    .split(/[\s,]+/)
    .filter((word) => word !== '')
    .flatMap((word) => (word.toLowerCase() === 'all' ? NAMED_TARGETS : [word]))
    .map(parseTargetName);
  if (names.length === 0) throw new InterleaveError(`The list of targets is empty. ${TARGET_FORMS}`);
  const firsts = new Map<string, TargetName>();
  for (const name of names) {
    const key = `${name.wanted} ${name.legacy}`;
    if (!firsts.has(key)) firsts.set(key, name);
  }
  return [...firsts.values()];
}
