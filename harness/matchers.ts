import { type ComponentRef, isComponentRef, nameOf } from './react/identity';
import { listCommits, listRenders } from './report/matcher-failures';
import { contextOf, type Sim } from './scenario/sim/sim';
import { InterleaveError } from './trace/interleave-error';
import { preview } from './trace/preview';
import type { Render, Trace } from './trace/types';

/** Each is for `expect(sim)`, or for `expect(trace)` after the run, where a component is known only by its name. */
export interface InterleaveMatchers<R> {
  /** As `sim.renders` counts. With no `times`, at least once. */
  toHaveRendered(component: ComponentRef, times?: number): R;
  /** As `sim.commits` counts. With no `times`, at least once. */
  toHaveCommitted(component: ComponentRef, times?: number): R;
  /** The page's text after each commit so far, in order. */
  toHaveCommittedTexts(texts: readonly (string | RegExp)[]): R;
}

declare global {
  namespace jest {
    interface Matchers<R> extends InterleaveMatchers<R> {}
  }
  // Every Vitest takes its types from here, while the parameters of its own interfaces differ between releases.
  namespace Chai {
    interface Assertion extends InterleaveMatchers<void> {}
  }
}

// For the `expect` of @jest/globals.
declare module 'expect' {
  interface Matchers<R> extends InterleaveMatchers<R> {}
}

interface Verdict {
  pass: boolean;
  message(): string;
}

/** Misuse is thrown, since a failed match would pass under `.not`. */
function need(valid: boolean, name: string, expected: string, given: unknown): asserts valid {
  if (!valid) throw new InterleaveError(`${name} needs ${expected}, but got ${preview(given)}.`);
}

function traceOf(name: string, received: unknown): Trace {
  const trace = contextOf(received as Sim)?.run.recorder.trace ?? (received as Trace | undefined);
  const isTrace = Array.isArray(trace?.renders) && Array.isArray(trace?.commits);
  need(isTrace, name, `a sim or a trace, as in expect(sim).${name}(…)`, received);
  return trace as Trace;
}

const timesText = (times: number): string => (times === 1 ? 'once' : `${times} times`);

function counting(name: string, verb: string, counts: (render: Render) => boolean) {
  return (received: unknown, component: ComponentRef, times?: number): Verdict => {
    const trace = traceOf(name, received);
    need(isComponentRef(component), name, 'a component or its name (not an element)', component);
    need(times === undefined || (Number.isSafeInteger(times) && times >= 0), name, 'a whole number of times', times);
    const subject = nameOf(component);
    const renders =
      contextOf(received as Sim)?.run.renderLog.rendersOf(component) ??
      trace.renders.filter((render) => render.component === subject);
    const count = renders.filter(counts).length;
    const pass = times === undefined ? count > 0 : count === times;
    const claim = `${pass ? 'not ' : ''}to have ${verb}${times === undefined ? '' : ` ${timesText(times)}`}`;
    return {
      pass,
      message: () =>
        `Expected ${subject} ${claim}, but it ${verb} ${timesText(count)}.\n\n${listRenders(trace, renders)}`,
    };
  };
}

function toHaveCommittedTexts(received: unknown, texts: readonly (string | RegExp)[]): Verdict {
  const name = 'toHaveCommittedTexts';
  const trace = traceOf(name, received);
  const isList = Array.isArray(texts) && texts.every((text) => typeof text === 'string' || text instanceof RegExp);
  need(isList, name, 'a list of strings and regular expressions', texts);
  const differs = (_: unknown, index: number): boolean => {
    const [wanted, text] = [texts[index], trace.commits[index]?.text];
    // `search` does not keep a place between calls, as `test` does for a global pattern.
    return wanted instanceof RegExp && text !== undefined ? text.search(wanted) < 0 : wanted !== text;
  };
  const wrong = Array.from({ length: Math.max(texts.length, trace.commits.length) }).findIndex(differs);
  const claim = wrong < 0 ? 'Expected other committed texts than these' : `The texts differ at commit ${wrong + 1}`;
  return { pass: wrong < 0, message: () => `${claim}.\n\n${listCommits(trace, texts, wrong)}` };
}

/** For `expect.extend`. Importing this module does that, unless the runner keeps `expect` out of reach. */
export const matchers = {
  toHaveRendered: counting('toHaveRendered', 'rendered', () => true),
  toHaveCommitted: counting('toHaveCommitted', 'committed', ({ committed }) => committed),
  toHaveCommittedTexts,
};

// Vitest keeps its `expect` under this symbol, also with `globals: false`.
const runnersExpect = Reflect.get(globalThis, 'expect') ?? Reflect.get(globalThis, Symbol.for('expect-global'));
runnersExpect?.extend?.(matchers);
