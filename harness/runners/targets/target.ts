import { join } from 'node:path';
import type { Target } from '../../trace/types';
import { ensurePackages } from './install';
import { assertSupported, isUnnumbered, parseTargetList } from './names';
import { findRelease } from './release';

/** A target on disk. */
export interface InstalledTarget {
  /** What the user called it. */
  label: string;
  /** The version on npm. */
  release: string;
  /** This equals `release`, except for an experimental build, where it is the version that React reports. */
  version: string;
  /** Whether to render with `ReactDOM.render`. */
  legacyRoot: boolean;
  /** The cache entry whose `node_modules` holds react and react-dom. */
  directory: string;
}

/** In a runner's processes: the target that the command has chosen, if any. */
export const chosenTarget = (): InstalledTarget | undefined =>
  JSON.parse(process.env.INTERLEAVE_TARGET || 'null') ?? undefined;

/** Installs what a list such as `17,18` names. Every name is checked before the first install starts. */
export function installTargets(list: string): InstalledTarget[] {
  const found = parseTargetList(list).map((name) => ({ ...name, release: findRelease(name.wanted) }));
  for (const { label, release } of found) assertSupported(`${label} (${release})`, release);
  return found.map(({ label, release, legacy }) => {
    const directory = ensurePackages({ react: release, 'react-dom': release });
    const version: string = isUnnumbered(release) ? require(join(directory, 'node_modules/react')).version : release;
    return { label, release, version, legacyRoot: legacy || Number.parseInt(version, 10) < 18, directory };
  });
}

/** The target as a trace names it. */
export function traceTarget({ version, legacyRoot }: InstalledTarget): Target {
  const major = Number.parseInt(version, 10) || 19;
  return { name: major === 18 && legacyRoot ? '18-legacy' : String(major), version, major, concurrent: !legacyRoot };
}

/** A title such as `React 17.0.2`, with the tag or the kind of root where those tell two targets apart. */
export function describeTarget({ label, release }: InstalledTarget): string {
  if (label.endsWith('-legacy')) return `React ${release} (legacy root)`;
  return release.startsWith(label) ? `React ${release}` : `React ${release} (${label})`;
}
