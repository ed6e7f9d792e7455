import leven from 'leven';
import { printable } from '../../report/printable';
import { InterleaveError } from '../../trace/interleave-error';

const SUGGESTIONS = 3;
const MAX_COMPARED_LENGTH = 100;

export interface ScenarioName {
  id: string;
  topic: string;
}

/** The edit distance from `pattern` to the nearest part of `id`, since people type only parts of ids. */
function distance(pattern: string, id: string): number {
  const parts = Array.from({ length: id.length }, (_, start) => id.slice(start, start + pattern.length));
  return Math.min(...[id, ...parts].map((part) => leven(pattern, part)));
}

/** The scenario whose id is `pattern`, or else those with it in their id or topic, in any case. */
export function selectScenarios(all: readonly ScenarioName[], pattern: string): ScenarioName[] {
  const wanted = pattern.toLowerCase();
  const exact = all.filter(({ id }) => id.toLowerCase() === wanted);
  if (exact.length > 0) return exact;
  const partial = all.filter(({ id, topic }) => [id, topic].some((text) => text.toLowerCase().includes(wanted)));
  if (partial.length > 0) return partial;
  const typed = wanted.slice(0, MAX_COMPARED_LENGTH);
  const nearest = all
    .map(({ id }) => ({ id, edits: distance(typed, id) }))
    .sort((a, b) => a.edits - b.edits)
    .slice(0, SUGGESTIONS);
  throw new InterleaveError(
    [
      `No scenario has "${printable(pattern.slice(0, MAX_COMPARED_LENGTH))}" in its id or topic. The nearest ids are:`,
      ...nearest.map(({ id }) => `  ${id}`),
      `The topics are ${[...new Set(all.map(({ topic }) => topic))].sort().join(', ')}.`,
    ].join('\n'),
  );
}
