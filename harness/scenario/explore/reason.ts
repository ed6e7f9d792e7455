import { ScheduleSkipped } from '../../search/chooser';
import { isInterleaveError } from '../../trace/interleave-error';
import { preview } from '../../trace/preview';
import { hasStack, originalOf } from '../rethrow';
import type { RunResult } from '../session';

/** Frames of libraries, of Node and of the harness itself, which two unrelated failures may share. */
const FOREIGN_FRAME = /node_modules|node:|<anonymous>\)|[\\/]harness[\\/]/;

export function isSkipped({ failure }: RunResult): boolean {
  return failure?.error instanceof ScheduleSkipped;
}

export function isMisuse({ failure }: RunResult): boolean {
  return isInterleaveError(failure?.error) && !('appFailure' in failure.error);
}

/** The error's own message, without any report that was put into it. */
export function messageOf(error: unknown): string {
  return hasStack(error) ? originalOf(error).message : preview(error);
}

/**
 * A text that is equal for two runs in which the same line threw, whatever values it saw. It is empty if the run did
 * not fail.
 */
export function reasonOf(played: RunResult): string {
  if (!played.failure || isSkipped(played)) return '';
  const { error } = played.failure;
  const frames = hasStack(error) ? originalOf(error).frames : '';
  const line = frames.split('\n').find((frame) => frame.trim() && !FOREIGN_FRAME.test(frame));
  const place = /[^\s(]+:\d+:\d+/.exec(line ?? '')?.[0];
  return `${Object(error).name} ${place ?? messageOf(error).split('\n')[0]?.replace(/\d+/g, '')}`;
}
