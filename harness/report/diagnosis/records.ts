// What a run notes while it follows the writes. Unlike `Evidence`, these records hold the app's own values.
import type { CallRecord } from '../../trace/types';
import type { ChangedPart } from './changes';
import type { Site } from './types';

/** Gives the line of the app that made a call, if one was on the stack. It reads source maps, so it is slow. */
export type LineFinder = () => Omit<Site, 'role'> | undefined;

/** An input, a reply or a timer, which stands also for all the code that follows from it. */
export interface Cause {
  kind: 'input' | 'reply' | 'timer';
  /** The label of the move, or the id of the request. */
  name: string;
  /** When the input came, the request was made or the timer was set. Causes and writes share one count. */
  startedAt: number;
  /** When the reply came. */
  answeredAt?: number;
  /** What made the request or set the timer. */
  parent?: Cause;
  /** The index in the trace of the move in which it came. */
  move?: number;
  call?: CallRecord;
  line?: LineFinder;
  /** For an input: the element that it was aimed at, and whether it was a click or the submit of a form. */
  control?: object;
  activates?: boolean;
  /** The later input that removed the component which made the request or set the timer. */
  leftBy?: Cause;
}

/** A hook, a key of a class's state, a store's snapshot, a field, the address, or the page's text. `outside` is the title, a key of storage or a CSS variable. */
export interface StateRecord {
  /** The same in every run. The instances of a component share it. */
  name: string;
  kind: 'state' | 'field' | 'address' | 'page' | 'outside';
  value?: unknown;
}

export interface Write {
  state: StateRecord;
  parts: ChangedPart[];
  /** The value that was written, and whether it was worked out from the current one. */
  value: unknown;
  isRelative: boolean;
  cause: Cause;
  at: number;
  /** It was made by an effect or a lifecycle method, which often only copies other state. */
  inEffect?: boolean;
  line?: LineFinder;
}

/** An error that nothing caught, or a loop without end. */
export interface Crash {
  message: string;
  cause: Cause;
  at: number;
  line: LineFinder;
}

export interface RunRecords {
  causes: Cause[];
  /** In the order in which they were made. */
  writes: Write[];
  crashes: Crash[];
  /** The spinners and the disabled controls of the last page. Empty if requests were still on their way. `place` tells two spinners apart. */
  busy: { name: string; isSpinner: boolean; place?: string }[];
  /** The causes that came in the middle of a render which React then committed. */
  duringRender: Cause[];
}

/** A cause, then what it follows from, and so on. */
export function lineageOf(cause: Cause): Cause[] {
  const lineage: Cause[] = [];
  for (let next: Cause | undefined = cause; next; next = next.parent) lineage.push(next);
  return lineage;
}
