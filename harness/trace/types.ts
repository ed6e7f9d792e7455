/** Raised whenever a stored trace would no longer read the same; older versions then need a migration. */
export const TRACE_VERSION = 1;

export interface Target {
  /** The major, or `18-legacy`. */
  name: string;
  version: string;
  major: number;
  /** Whether `sim.render` uses `createRoot`. */
  concurrent: boolean;
}

/** Who made a move. `script` is the scenario itself: `render`, `run`, and code between steps. */
export type Actor = 'user' | 'network' | 'timers' | 'react' | 'browser' | 'script';

export interface Move {
  atMs: number;
  actor: Actor;
  label: string;
}

/** Something that happened during a move. */
export interface Entry {
  /** Index into `moves`. */
  move: number;
  /** Position among all entries of the trace, of whatever kind. */
  order: number;
}

export type RenderCause = 'mount' | 'state' | 'parent' | 'context' | 'strict mode' | 'update during render' | 'retry';

export interface Render extends Entry {
  component: string;
  causes: RenderCause[];
  /** The props that differ from those of the last commit. */
  changedProps: string[];
  /** False for a bail-out, a repeated call and a render that React threw away. */
  committed: boolean;
}

/** A splice of text. */
export interface PageEdit {
  at: number;
  remove: number;
  insert: string;
}

export interface Commit extends Entry {
  /** The components whose renders it holds, each named once. */
  components: string[];
  /** The page's text just after it. */
  text: string;
  /** How the body's markup differs from that of the commit before; see `pagesOf`. */
  page: PageEdit;
}

export interface Effect extends Entry {
  component: string;
  kind: 'layout' | 'passive';
  phase: 'run' | 'cleanup';
}

export interface Message extends Entry {
  text: string;
}

export interface Request extends Entry {
  /** The name and the number of the call, such as `search#2`. */
  id: string;
}

/** What a request sent and got. For HTTP, `args` holds the body, if there is one, and a body that is JSON is parsed. */
export interface CallRecord {
  /** Such as `search#2`. */
  id: string;
  method?: string;
  url?: string;
  args: unknown[];
  /** The two are absent until the reply has come. */
  status?: number;
  reply?: unknown;
}

/** The values of the page's fields after a move, as far as they differ from what the markup says. */
export interface FieldSnapshot {
  move: number;
  /** Each field is known by its index among the page's `input`, `textarea` and `select` elements. */
  values: [index: number, value: string | boolean][];
}

export interface Ending {
  atMs: number;
  text: string;
  /** Each mounted component that has state, in tree order, with that state as short text. */
  states: { component: string; state: string }[];
}

/** The record of a run, as plain JSON. */
export interface Trace {
  version: typeof TRACE_VERSION;
  target: Target;
  seed: number;
  moves: Move[];
  renders: Render[];
  commits: Commit[];
  effects: Effect[];
  requests: Request[];
  logs: Message[];
  warnings: Message[];
  errors: Message[];
  /** Present if the app set a field's value in a way that the markup does not show. */
  fields?: FieldSnapshot[];
  /** The page when the scenario ended, before it was cleared. Absent while the run goes on. */
  ending?: Ending;
}

/** For the index of a move, details that a report shows beside it, such as a status. They are no part of the stored trace. */
export type Remarks = Readonly<Record<number, readonly string[]>>;
