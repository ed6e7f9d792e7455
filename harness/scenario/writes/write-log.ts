import { describeElement } from '../../browser/input/describe';
import { ComponentTree } from '../../react/component-tree';
import { HookWrites, runningComponent, type StateSlot, type WriteResult } from '../../react/state-writes';
import { changedParts } from '../../report/diagnosis/changes';
import { isStatus } from '../../report/diagnosis/overwrites';
import type { Cause, Crash, LineFinder, StateRecord, Write } from '../../report/diagnosis/records';
import type { Evidence } from '../../report/diagnosis/types';
import { evidenceOf } from '../../report/diagnosis/witnesses';
import { isEndlessLoop } from '../../trace/interleave-error';
import type { Run } from '../run';
import { AppLines } from './app-lines';
import { Causes } from './causes';
import {
  busySigns,
  fieldsOnPage,
  linesOfPage,
  outsideValues,
  valueOfField,
  watchPageWrites,
  watchVariables,
} from './page-values';

/** A spinner that is there this long after the last input and the last reply will stay. */
const SILENCE_MS = 8000;

/** A run that loops is followed only so far. */
const MAX_WRITES = 20_000;
const MAX_CALLS_OF_A_CAUSE = 20;

/** Notes, for one run, which input, reply or timer each write follows from, and the line of the app that made it. */
export class WriteLog {
  readonly causes: Causes;
  /** The text of the page as a user reads it, for the index of each commit in the trace. */
  readonly texts: string[] = [];
  readonly tree = new ComponentTree();
  private readonly lines: AppLines;
  private readonly writes: Write[] = [];
  private readonly crashes: Crash[] = [];
  private readonly states = new WeakMap<object, StateRecord>();
  /** For each cause, its calls that write. One of them is to blame for a change that is only seen on the page. */
  private readonly calls = new Map<Cause, { target?: object; line: LineFinder }[]>();
  private readonly variables = new Map<string, string>();
  private pageLines: string[] = [];
  private evidence: Evidence | undefined;

  constructor(private readonly run: Run) {
    this.lines = new AppLines((path) => run.host.services.readSource(path));
    this.causes = new Causes(run, this.lines);
    run.renderLog.followed = { hooks: new HookWrites(this.beginWrite), tree: this.tree };
    run.restorers.push(() => run.renderLog.followed?.hooks.detach());
    this.causes.onLeave = () => this.readPage();
    run.invariants.push(() => this.readPage());
    run.restorers.push(...watchPageWrites((target) => this.noteCall(target)));
    this.notePolled(history, 'address', () => 'the address', document.URL);
    this.notePolled(document, 'page', () => 'the page', []);
    this.notePolled(this.variables, 'outside', () => 'outside React', outsideValues(this.variables));
    run.restorers.push(
      watchVariables((name, value) => this.variables.set(name, value) && this.noteCall(this.variables)),
    );
  }

  /** The listener for React's writes. */
  readonly beginWrite = (): WriteResult => {
    if (this.evidence || this.writes.length >= MAX_WRITES) return () => {};
    const { causes } = this;
    const inEffect = runningComponent(this.run.host.devTools) !== undefined;
    const call = { cause: causes.current, at: causes.tick(), line: this.noteCall(), inEffect };
    const made = new Map<StateSlot, Write>();
    causes.ofLatestWrite = call.cause;
    return (slot, before, value, isRelative) => {
      const state = this.stateOf(slot, 'state', () => slot.name);
      state.value = value;
      const write = { ...call, state, value, isRelative, parts: changedParts(before, value, isRelative) };
      const known = made.get(slot);
      if (known) Object.assign(known, write);
      else if (this.writes.push(write)) made.set(slot, write);
    };
  };

  /** Call it before the page is cleared. Whatever the app does afterwards is left out. */
  end(): Evidence {
    if (this.evidence) return this.evidence;
    this.readPage();
    const { run, writes, crashes } = this;
    const last = writes.at(-1);
    const error = run.failure?.error;
    if (isEndlessLoop(error) && last?.line) crashes.push({ ...last, message: error.message, line: last.line });
    // Many apps always have some timer set, such as that of a cache, so a long silence counts as rest too.
    const lastNews = run.recorder.trace.moves.findLast(({ actor }) => actor === 'user' || actor === 'network');
    const isSilent = run.world.clock.nowMs - (lastNews?.atMs ?? 0) >= SILENCE_MS;
    const isAtRest = run.requests.pending.length === 0 && (isSilent || !run.world.waiting);
    const records = {
      causes: this.causes.all,
      writes: writes.toSorted((a, b) => a.at - b.at),
      crashes,
      busy: isAtRest ? busySigns(this.pageLines) : [],
      duringRender: this.causesDuringRenders(),
    };
    this.evidence = evidenceOf(records, (site) => run.host.services.codeFrameAt(site));
    return this.evidence;
  }

  /** The line of the first write that follows from a cause and is no busy flag. */
  firstWriteOf(cause: Cause): LineFinder | undefined {
    return this.writes.find((write) => write.cause === cause && !isStatus(write.value))?.line;
  }

  private noteCall(target?: object): LineFinder {
    const line = this.causes.lineOfWrite();
    const calls = this.calls.get(this.causes.current) ?? [];
    if (target || calls.length < MAX_CALLS_OF_A_CAUSE) calls.push({ target, line });
    this.calls.set(this.causes.current, calls);
    return line;
  }

  private stateOf(holder: object, kind: StateRecord['kind'], name: () => string): StateRecord {
    const state = this.states.get(holder) ?? { kind, name: name() };
    this.states.set(holder, state);
    return state;
  }

  /** Notes what has changed on the page since it was last read, as the work of the current cause. */
  private readPage(): void {
    const { recorder, consoleLog } = this.run;
    if (this.evidence || recorder.ended || this.writes.length >= MAX_WRITES) return;
    for (const error of consoleLog.uncaught.slice(this.crashes.length)) {
      const { causes } = this;
      this.crashes.push({
        message: error.message,
        cause: causes.current,
        at: causes.tick(),
        line: this.lines.ofError(error),
      });
    }
    for (const field of fieldsOnPage())
      this.notePolled(field, 'field', () => `the field ${describeElement(field)}`, valueOfField(field));
    this.notePolled(history, 'address', String, document.URL);
    this.notePolled(this.variables, 'outside', String, outsideValues(this.variables));
    if (this.texts.length === recorder.trace.commits.length) return;
    this.pageLines = linesOfPage();
    this.notePolled(document, 'page', String, this.pageLines);
    while (this.texts.length < recorder.trace.commits.length) this.texts.push(this.pageLines.join(' '));
    this.causes.noteUnmounts();
  }

  private notePolled(holder: object, kind: StateRecord['kind'], name: () => string, value: unknown): void {
    const isNew = !this.states.has(holder);
    const state = this.stateOf(holder, kind, name);
    const parts = isNew ? [] : changedParts(state.value, value, false).filter(({ isEqual }) => !isEqual);
    state.value = value;
    if (parts.length === 0) return;
    const { current: cause } = this.causes;
    const calls = this.calls.get(cause) ?? [];
    const line: LineFinder = () => {
      for (const call of [...calls.filter(({ target }) => target === holder).toReversed(), ...calls]) {
        const found = call.line();
        if (found) return found;
      }
      return undefined;
    };
    this.writes.push({ state, parts, value, isRelative: false, cause, at: this.causes.tick(), line });
  }

  private causesDuringRenders(): Cause[] {
    const { renders, commits } = this.run.recorder.trace;
    let next = 0;
    const spans = commits.flatMap(({ order, move }) => {
      const start = next;
      while ((renders[next]?.order ?? order) < order) next++;
      const first = renders.slice(start, next).find(({ committed }) => committed)?.move ?? move;
      return first < move ? [{ first, move }] : [];
    });
    return this.causes.all.filter(({ move: at = -1 }) => spans.some(({ first, move }) => first < at && at < move));
  }
}
