import { isDeepStrictEqual } from 'node:util';
import { copyOf } from '../value-copy';

const RULES = { budget: 200 };

/**
 * A reply is the handler's own object, where a real network would send a copy. Call this with what the handler
 * returned. It returns a function that says whether that object has changed since.
 */
export function watchReply(given: unknown): () => boolean {
  let sent: { value: unknown; copy: unknown } | undefined;
  const note = (value: unknown): void => {
    if (typeof value === 'object' && value !== null) sent = { value, copy: copyOf(value, RULES) };
  };
  if (given instanceof Promise) given.then(note, () => {});
  else note(given);
  return () => sent !== undefined && !isDeepStrictEqual(sent.copy, copyOf(sent.value, RULES));
}

export function changedReplyNotice(service: string): string {
  return (
    `A reply of ${service} changed on its way: the handler returned an object that was altered before it arrived, so the ` +
    'app saw newer data than a server would have sent, and a stale reply may be hidden. Return a copy, as with structuredClone(…).'
  );
}
