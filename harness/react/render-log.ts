import { EndlessLoop } from '../trace/interleave-error';
import type { Recorder } from '../trace/recorder';
import type { Render, RenderCause } from '../trace/types';
import type { ComponentTree } from './component-tree';
import { type ComponentRef, type Identity, isScaffolding, matches } from './identity';
import type { HookWrites } from './state-writes';

/** A legacy root commits once for each update of a timer or a reply, so those get more room than React's own tasks. */
const MAX_COMMITS = { inReactTask: 1000, inOtherMove: 10_000 };

const UNRECORDED = -1;
const SELF_UPDATES: RenderCause[] = ['state', 'update during render'];

export interface RenderLogListener {
  /** The page's text, for the trace. */
  text(): string;
  afterCommit(): void;
  fail(error: unknown): void;
}

/** What the probes report to: every render and commit of a run, whichever React made it. */
export class RenderLog {
  /** Present in a run that follows its writes. */
  followed: { hooks: HookWrites; tree: ComponentTree } | undefined;
  private readonly entries: { identity: Identity; render: Render }[] = [];
  private commitsInMove = 0;
  private maxCommits = MAX_COMMITS.inOtherMove;

  constructor(
    readonly recorder: Recorder,
    private readonly listener: RenderLogListener,
  ) {}

  fail(error: unknown): void {
    this.listener.fail(error);
  }

  beginMove(isReactTask: boolean): void {
    this.commitsInMove = 0;
    this.maxCommits = isReactTask ? MAX_COMMITS.inReactTask : MAX_COMMITS.inOtherMove;
  }

  /** Throws into React once a move has made too many commits: nothing else stops a loop that never yields. */
  assertBounded(): void {
    if (this.commitsInMove >= this.maxCommits) {
      const error = this.endlessLoop(`one move made ${this.maxCommits} commits, which is the bound.`);
      this.listener.fail(error);
      throw error;
    }
  }

  render(identity: Identity, causes: RenderCause[]): Render {
    this.assertBounded();
    const fields = { component: identity.name, causes, changedProps: [], committed: false };
    if (isScaffolding(identity)) return { move: UNRECORDED, order: UNRECORDED, ...fields };
    const render = this.recorder.render(fields);
    if (!this.recorder.ended) this.entries.push({ identity, render });
    return render;
  }

  commit(renders: Render[]): void {
    this.commitsInMove++;
    if (this.recorder.ended) return;
    const recorded = renders.filter(({ move }) => move !== UNRECORDED);
    for (const render of recorded) render.committed = true;
    const components = [...new Set(recorded.map((render) => render.component))];
    this.recorder.commit({ components, text: this.listener.text() });
    this.listener.afterCommit();
  }

  rendersOf(component: ComponentRef): Render[] {
    return this.entries.filter(({ identity }) => matches(identity, component)).map(({ render }) => render);
  }

  /** The components that updated themselves most often among the latest renders, since the given move. */
  busiest(sinceMove = 0): string[] {
    const counts = new Map<string, number>();
    for (const { render } of this.entries.slice(-1000)) {
      if (render.move < sinceMove || !render.causes.some((cause) => SELF_UPDATES.includes(cause))) continue;
      counts.set(render.component, (counts.get(render.component) ?? 0) + 1);
    }
    const most = Math.max(...counts.values());
    return [...counts].filter(([, count]) => count * 2 > most).map(([name]) => name);
  }

  /** React's own error for an endless loop does not name the component. Any other error comes back as it is. */
  explainLoop(error: Error): Error {
    // React 15 has no bound of its own, and recurses for each nested update.
    if (error.name === 'RangeError' && this.commitsInMove > 100) {
      return this.endlessLoop(`${this.commitsInMove} nested commits reached the bound of the call stack.`);
    }
    if (!/^(Maximum update depth exceeded|Too many re-renders)/.test(error.message)) return error;
    return this.endlessLoop(`React stopped it at its own bound. "${error.message}"`);
  }

  private endlessLoop(bound: string): EndlessLoop {
    const components = this.busiest().join(', ') || 'the app';
    return new EndlessLoop(
      `Endless update loop in ${components}: ${bound}\nLook for state that is set in every render, ` +
        'or by an effect or a lifecycle method that the update makes run again.',
    );
  }
}
