import { ScheduleSkipped } from '../../search/chooser';
import { isInterleaveError } from '../../trace/interleave-error';
import { preview } from '../../trace/preview';
import { originalOf } from '../rethrow';
import type { RunResult } from '../session';

/** Frames of libraries, of Node and of the harness itself, which two unrelated failures may share. */
const FOREIGN_FRAME = /node_modules|node:|<anonymous>\)|[\\/]harness[\\/]/;

export function isSkipped({ failure }: RunResult): boolean {
  return failure?.error instanceof ScheduleSkipped;
}

export function isMisuse({ failure }: RunResult): boolean {
  return isInterleaveError(failure?.error) && !('appFailure' in failure.error);
}

/** The error's words, with no report in them. */
export function messageOf(error: unknown): string {
  return typeof (error as Partial<Error> | undefined)?.stack === 'string'
    ? originalOf(error as Error).message
    : preview(error);
}

/** The same for two runs that failed for the same reason: the same line threw, whatever values it saw. */
export function reasonOf(played: RunResult): string {
  if (!played.failure || isSkipped(played)) return '';
  const { error } = played.failure;
  const frames =
    typeof (error as Partial<Error> | undefined)?.stack === 'string' ? originalOf(error as Error).frames : '';
  const line = frames.split('\n').find((frame) => frame.trim() && !FOREIGN_FRAME.test(frame));
  const place = /[^\s(]+:\d+:\d+/.exec(line ?? '')?.[0];
  return `${(error as Partial<Error> | undefined)?.name} ${place ?? messageOf(error).split('\n')[0]?.replace(/\d+/g, '')}`;
}
