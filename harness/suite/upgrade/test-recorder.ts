import { executionAsyncResource } from 'node:async_hooks';
import { performance } from 'node:perf_hooks';
import { RenderLog } from '../../react/render-log';
import { nextOrder } from '../../trace/cut';
import { Recorder } from '../../trace/recorder';
import type { Actor, Target, Trace } from '../../trace/types';
import type { Recorded } from './recording';

/** Once a record reaches either limit, the test goes on unrecorded, and only the recorded part is compared. */
const MAX_ENTRIES = 200_000;
const MAX_CHARACTERS = 20_000_000;
/** Past this, an update loop that never yields is stopped, where the plain runner would hang. */
const MAX_RENDERS_IN_A_MOVE = 100_000;
const MAX_TEXT = 1000;

const MOVE_BY_ASYNC_RESOURCE: Record<string, [Actor, string]> = {
  Timeout: ['timers', 'a timer'],
  Immediate: ['react', 'a task'],
  MessagePort: ['react', 'a task'],
};

function textOf(markup: string): string {
  return markup.replace(/<(?:"[^"]*"|[^">])*>/g, '').slice(0, MAX_TEXT);
}

/**
 * The trace of a test that runs on the real event loop. Tasks cannot be seen there, so a move is an event that the
 * test sent or a stretch of code, with all that follows up to the next microtask.
 */
export class TestRecorder extends Recorder {
  readonly renderLog: RenderLog;
  readonly part: Recorded;
  /** Set before a commit that is no part of the test, to leave it out with its renders. */
  skipsCommit = false;
  private moves = 0;
  private rendersInMove = 0;
  private inMove = false;
  private characters = 0;

  constructor(target: Target, markup: () => string) {
    const startMs = performance.now();
    let page = '';
    super(target, 0, { nowMs: () => Math.round(performance.now() - startMs), markup: () => page, stable: String });
    this.part = { kind: 'test', trace: this.trace, clues: [] };
    const text = (): string => {
      page = markup();
      return textOf(page);
    };
    this.renderLog = new RenderLog(this, { text, afterCommit: () => this.enforceBounds(this.trace), fail() {} });
  }

  input<T>(label: string, dispatch: () => T): T {
    this.begin('user', label);
    try {
      return dispatch();
    } finally {
      // The move ends in a microtask that is queued last, so that it includes the microtask in which React commits.
      this.endSoon();
    }
  }

  override render(...args: Parameters<Recorder['render']>): ReturnType<Recorder['render']> {
    this.ensureMove();
    // The render log's own limit suits one task. A move here may hold an hour of fake timers, so it gets a higher one.
    if (++this.rendersInMove < MAX_RENDERS_IN_A_MOVE) this.renderLog.beginMove(false);
    return super.render(...args);
  }

  override commit(...args: Parameters<Recorder['commit']>): void {
    if (this.skipsCommit) {
      const { renders, commits } = this.trace;
      renders.length = renders.findLastIndex(({ order }) => order < (commits.at(-1)?.order ?? -1)) + 1;
      return;
    }
    this.ensureMove();
    super.commit(...args);
  }

  override effect(...args: Parameters<Recorder['effect']>): void {
    this.ensureMove();
    super.effect(...args);
  }

  override message(...args: Parameters<Recorder['message']>): void {
    this.ensureMove();
    super.message(...args);
    this.characters += args[1].length;
    if (this.characters > MAX_CHARACTERS) this.cut();
  }

  finish(): void {
    if (!this.ended) this.end({ text: this.trace.commits.at(-1)?.text ?? '', states: [] });
  }

  private cut(): void {
    this.part.cut = true;
    this.finish();
  }

  private enforceBounds(trace: Trace): void {
    const { text = '', page } = trace.commits.at(-1) ?? {};
    this.characters += text.length + (page?.insert.length ?? 0);
    if (this.characters > MAX_CHARACTERS || nextOrder(trace) > MAX_ENTRIES) this.cut();
  }

  private begin(actor: Actor, label: string): void {
    this.moves++;
    this.inMove = true;
    this.rendersInMove = 0;
    this.renderLog.beginMove(false);
    this.beginMove({ actor, label, quiet: true });
  }

  private ensureMove(): void {
    if (this.inMove) return;
    const resource = executionAsyncResource().constructor?.name;
    // An `AsyncResource` means `queueMicrotask`, in which a concurrent root renders its urgent updates.
    if (resource === 'AsyncResource' && this.trace.target.concurrent) this.begin('react', 'a microtask');
    else this.begin(...(MOVE_BY_ASYNC_RESOURCE[resource] ?? ['script', 'test code']));
    this.endSoon();
  }

  private endSoon(): void {
    const move = this.moves;
    void Promise.resolve().then(() => {
      if (this.moves === move) this.inMove = false;
    });
  }
}
