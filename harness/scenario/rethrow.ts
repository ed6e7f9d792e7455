import { formatFailure } from '../report/failure';
import { preview } from '../trace/preview';
import type { RunResult } from './session';

const originals = new WeakMap<object, { message: string; frames: string }>();

/** Whether this is an error, of any realm. */
export const hasStack = (thrown: unknown): thrown is Error => typeof Object(thrown).stack === 'string';

/** The error's own words and stack frames, as they were before any report was put into it. */
export function originalOf(error: Error): { message: string; frames: string } {
  const known = originals.get(error);
  if (known) return known;
  const { message, stack = '' } = error;
  const afterMessage = stack.includes(message) ? stack.slice(stack.indexOf(message) + message.length) : stack;
  const start = afterMessage.search(/\n\s+at /);
  const original = { message, frames: start < 0 ? '' : afterMessage.slice(start) };
  originals.set(error, original);
  return original;
}

/**
 * Puts a report into the error that a scenario threw. It stays the same object, so the runner still
 * shows the user's line and a test can still check its class.
 */
export function withReport(thrown: unknown, report: (message: string) => string): Error {
  const error = hasStack(thrown) ? thrown : new Error(`The scenario threw ${preview(thrown)}`, { cause: thrown });
  const { message, frames } = originalOf(error);
  const text = report(message);
  const writable = Object.isExtensible(error) ? error : new Error(text, { cause: error });
  const field = (value: string): PropertyDescriptor => ({ value, configurable: true, writable: true });
  return Object.defineProperties(writable, { message: field(text), stack: field(`${error.name}: ${text}${frames}`) });
}

/** The error of a failed run, with its timeline. */
export function failureReport({ failure, hints, trace, remarks }: RunResult): Error {
  return withReport(failure?.error, (message) => formatFailure([message, ...hints].join('\n\n'), trace, remarks));
}
