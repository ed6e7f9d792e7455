import { createHash } from 'node:crypto';
import { relative } from 'node:path';
import { posix } from './patterns';

/** It is read at once, since a test may change the directory. */
const WORKING_DIRECTORY = process.cwd();

/** Which tests to run. Where a field is absent, the user's own arguments decide. */
export interface Selection {
  paths?: string[];
  /** Of the files that the runner finds, only those whose `digestOfPath` is listed here are loaded. */
  digests?: string[];
  /** A regular expression for the full names of tests. */
  pattern?: string;
}

/** A test file's path as reports show it. */
export const shownPath = (path: string): string => posix(relative(WORKING_DIRECTORY, path));

/** Four hex digits by which a token names a test file. Two files may share them, which only costs the time to load both. */
export const digestOfPath = (path: string): string =>
  createHash('sha256').update(shownPath(path)).digest('hex').slice(0, 4);

export const hasSelectedDigest = ({ digests }: Selection, path: string): boolean =>
  digests?.includes(digestOfPath(path)) ?? true;
