import { givenClauses } from './clauses';
import { editBetween } from './pages';
import {
  type Commit,
  type Effect,
  type Ending,
  type Entry,
  type FieldSnapshot,
  type Move,
  type Render,
  type Target,
  TRACE_VERSION,
  type Trace,
} from './types';

type Fields<T extends Entry> = Omit<T, keyof Entry>;
export type MessageKind = 'logs' | 'warnings' | 'errors';

export interface RecorderSource {
  nowMs(): number;
  /** The body's markup. */
  markup(): string;
  /** Rewrites what would differ between two runs of one scenario. */
  stable(text: string): string;
}

/** Builds a trace as a run goes on. */
export class Recorder {
  readonly trace: Trace;
  readonly remarks: Record<number, string[]> = {};
  readonly fields: FieldSnapshot[] = [];
  private order = 0;
  private markup = '';
  /** The move that entries belong to. It joins the trace with its first entry, if not before. */
  private open: Move | undefined;
  private lastInput: Move | undefined;

  constructor(
    target: Target,
    seed: number,
    private readonly source: RecorderSource,
  ) {
    const entries = { renders: [], commits: [], effects: [], requests: [], logs: [], warnings: [], errors: [] };
    this.trace = { version: TRACE_VERSION, target: { ...target }, seed, moves: [], ...entries };
  }

  get ended(): boolean {
    return this.trace.ending !== undefined;
  }

  beginMove({ actor, label, quiet, clause }: Omit<Move, 'atMs'> & { quiet?: boolean; clause?: string }): void {
    this.open = { atMs: this.source.nowMs(), actor, label };
    if (clause) givenClauses.set(this.open, clause);
    if (actor === 'user') this.lastInput = this.open;
    if (!quiet && !this.ended) this.trace.moves.push(this.open);
  }

  /** The user's last move joins the trace, though it was quiet and nothing came of it. */
  keepInput(): void {
    const { lastInput, trace } = this;
    if (!lastInput || this.ended || trace.moves.includes(lastInput)) return;
    this.open = Object.assign(lastInput, { atMs: this.source.nowMs() });
    trace.moves.push(lastInput);
  }

  endMove(): void {
    this.open = undefined;
  }

  render(fields: Fields<Render>): Render {
    return this.add(this.trace.renders, fields);
  }

  commit({ components, text }: Pick<Commit, 'components' | 'text'>): void {
    const { markup, stable } = this.source;
    const now = stable(markup());
    this.add(this.trace.commits, { components, text: stable(text), page: editBetween(this.markup, now) });
    this.markup = now;
  }

  effect(fields: Fields<Effect>): void {
    this.add(this.trace.effects, fields);
  }

  request(id: string): void {
    this.add(this.trace.requests, { id });
  }

  /** Goes with the latest move that the trace has. */
  remark(text: string): void {
    const move = this.trace.moves.length - 1;
    if (!this.ended && move >= 0) this.remarks[move] = [...(this.remarks[move] ?? []), this.source.stable(text)];
  }

  fieldValues(values: FieldSnapshot['values']): void {
    const move = this.trace.moves.length - 1;
    const isNew = JSON.stringify(values) !== JSON.stringify(this.fields.at(-1)?.values ?? []);
    if (!this.ended && move >= 0 && isNew) this.fields.push({ move, values });
  }

  message(kind: MessageKind, text: string): void {
    this.add(this.trace[kind], { text: this.source.stable(text) });
  }

  /** Nothing is recorded after this. */
  end({ text, states }: Omit<Ending, 'atMs'>): void {
    const { stable, nowMs } = this.source;
    const stableStates = states.map(({ component, state }) => ({ component, state: stable(state) }));
    this.trace.ending = { atMs: nowMs(), text: stable(text), states: stableStates };
  }

  private add<T extends Entry>(list: T[], fields: Fields<T>): T {
    const { moves } = this.trace;
    if (this.ended) return { move: -1, order: -1, ...fields } as T;
    this.open ??= { atMs: this.source.nowMs(), actor: 'script', label: 'script' };
    if (moves.at(-1) !== this.open) moves.push(this.open);
    const entry = { move: moves.length - 1, order: this.order++, ...fields } as T;
    list.push(entry);
    return entry;
  }
}
