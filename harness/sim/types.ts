import type { BoundFunctions, queries } from '@testing-library/dom';
import type { ComponentType, ReactElement, ReactNode } from 'react';
import type { ComponentRef } from '../react/identity';
import type { Move, Trace } from '../trace/types';

/** An element, or a function that finds it at the moment of the input. */
export type Locator<T = Element> = T | (() => T | null | undefined);

export interface RenderOptions {
  /** Default: a new `<div>` at the end of the body. */
  container?: Element;
  wrapper?: ComponentType<{ children: ReactNode }>;
  /** Wraps the tree in `StrictMode`. React 15 has none, and renders it plainly. */
  strict?: boolean;
}

export interface View extends BoundFunctions<typeof queries> {
  container: HTMLElement;
  rerender(element: ReactElement): Promise<void>;
  unmount(): Promise<void>;
}

export interface PageSteps {
  render(element: ReactElement, options?: RenderOptions): Promise<View>;
  /** Renders into the root that was mounted last, with the same options. */
  rerender(element: ReactElement): Promise<void>;
  /** Unmounts the root that was mounted last. */
  unmount(): Promise<void>;
}

export interface InputSteps {
  click(element: Locator): Promise<void>;
  dblClick(element: Locator): Promise<void>;
  hover(element: Locator): Promise<void>;
  /** Chooses options by value, by text or as elements. */
  select(element: Locator, options: string | Element | (string | Element)[]): Promise<void>;
  /** Clicks the element, then presses the keys. */
  type(element: Locator, text: string): Promise<void>;
  /** Presses keys, in user-event's syntax, into whatever has the focus. */
  keyboard(text: string): Promise<void>;
  /** Fires an event as the browser itself would. A string stands for a plain event of that type that bubbles. */
  dispatch(target: Locator<EventTarget>, event: Event | string): Promise<void>;
  /** Runs `action` as a task of its own. It does not wait for a promise that `action` returns. */
  run<T>(label: string, action: () => T): Promise<T extends PromiseLike<unknown> ? undefined : T>;
}

export interface TimeSteps {
  advance(ms: number): Promise<void>;
  /** Advances to the next animation frame. */
  frame(): Promise<void>;
  /** Runs until only repeating timers and unanswered `request`s are left, or for a minute of virtual time. */
  settle(): Promise<void>;
  /** Runs until `predicate` returns something truthy, and resolves to that. A throw counts as false. */
  until<T>(predicate: () => T): Promise<NonNullable<T>>;
  /** Runs `script`, during which React's tasks wait for `next`. */
  manual<T>(script: () => Promise<T>): Promise<T>;
  /** Makes the move that has been ready longest, and resolves to it, or to `undefined` if none is ready. */
  next(): Promise<Move | undefined>;
}

export interface RequestSteps {
  /** An async function whose handler runs at the call, and whose value or throw arrives later. */
  service<Args extends unknown[], Value>(
    name: string,
    handler: (...args: Args) => Value,
  ): (...args: Args) => Promise<Awaited<Value>>;
  /** A promise that only `resolve` or `reject` settles. */
  request<T = unknown>(name: string): Promise<T>;
  /** Answers the oldest request of that name, or the one with that id. With no value, a service's own reply arrives. */
  resolve(name: string, value?: unknown): Promise<void>;
  reject(name: string, error?: unknown): Promise<void>;
  /** The ids of the requests with no reply yet, oldest first. */
  pending(): string[];
}

export interface Readings {
  /** Calls of the function body or the `render` method, over all instances. */
  renders(component: ComponentRef): number;
  /** The renders that reached the page. */
  commits(component: ComponentRef): number;
  /** A class's `state`, or the values of a function's state hooks in order. `index` picks one of several instances. */
  state<T = unknown>(component: ComponentRef, index?: number): T;
  /** The body's markup at each paint that changed it, oldest first. */
  painted(): string[];
  log(...values: unknown[]): void;
  /** Runs `check` after every later commit and move. It fails the run by throwing or by returning `false`. */
  always(check: () => unknown): void;
  /** The modules that `load` brings in are new for this run. React is shared. */
  fresh<T>(load: () => T): T;
}

/** What a scenario is handed. */
export interface Sim extends PageSteps, InputSteps, TimeSteps, RequestSteps, Readings {
  /** Virtual milliseconds since the run began. */
  readonly now: number;
  readonly logs: string[];
  /** What was passed to `console.error`. */
  readonly warnings: string[];
  /** Uncaught errors and unhandled rejections. */
  readonly errors: Error[];
  readonly trace: Trace;
}

export type Scenario = (sim: Sim) => unknown;
