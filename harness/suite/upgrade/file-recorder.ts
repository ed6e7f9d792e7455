import type { Host } from '../../browser/host';
import { HOST_KEY } from '../../browser/host-key';
import type { RunListener, SearchEnding } from '../../browser/run-listener';
import { DevToolsObserver } from '../../react/devtools-observer';
import { featuresOfEvent } from '../../react/features';
import { treeFacts } from '../../react/tree-facts';
import type { PluginContext, WorkerPlugin } from '../../runners/worker-plugin';
import { nextOrder } from '../../trace/cut';
import { preview } from '../../trace/preview';
import type { Target, Trace } from '../../trace/types';
import type { Clue, ClueFields, Recorded } from './recording';
import { TestRecorder } from './test-recorder';
import { watchConsole } from './watch-console';
import { CAPTURING_PHASE, type DomWindow, watchEvents } from './watch-events';
import { watchReactIs } from './watch-react-is';

const MAX_CLUES = 20_000;
const MAX_LABEL = 30;

function nameOf(target: EventTarget): string {
  const { nodeType, localName, textContent } = target as Partial<Element>;
  if (nodeType !== 1) return nodeType === 9 ? 'document' : 'window';
  const text = (target as Element).getAttribute('aria-label') || textContent?.trim();
  return text && text.length <= MAX_LABEL ? JSON.stringify(text) : `<${localName}>`;
}

/**
 * Records the tests of one file, in any environment, without changing how they run. It lives outside the file's
 * sandbox.
 */
export class FileRecorder implements RunListener, WorkerPlugin {
  private readonly devToolsObserver: DevToolsObserver;
  private readonly currentEvent: () => Event | undefined;
  private readonly cluesOfRuns = new WeakMap<Trace, Clue[]>();
  private host: Host | undefined;
  private test: { name: string; recorder: TestRecorder; runs: Recorded[] } | undefined;
  /** The trace of the `simulate` or `explore` run that is in progress, if there is one. */
  run: Trace | undefined;

  constructor(
    private readonly global: DomWindow,
    private readonly target: Target,
    private readonly load: PluginContext['load'],
    private readonly save: (name: string, parts: Recorded[]) => void,
  ) {
    this.devToolsObserver = new DevToolsObserver(global, target, load, {
      beforeCommit: (root, isSample) => this.beforeCommit(root, isSample),
    });
    global.console = watchConsole(global.console, this);
    this.currentEvent = global.document && global.HTMLElement ? this.watchPage() : () => undefined;
    this.join();
  }

  join(): void {
    this.devToolsObserver.listen();
    this.host = Reflect.get(this.global, HOST_KEY);
    if (this.host) this.host.runListener = this;
    this.watchLibraries();
  }

  get watchesConsole(): boolean {
    return this.test !== undefined && !this.run;
  }

  begin(name: string): void {
    this.end();
    const earlier = new Map(
      [...(this.global.document?.body?.children ?? [])].map((node) => [node, node.hasChildNodes()]),
    );
    const recorder = new TestRecorder(this.target, () => this.markup(earlier));
    this.test = { name, recorder, runs: [] };
    this.devToolsObserver.attach(recorder.renderLog);
    this.watchLibraries();
  }

  end(): void {
    const { test } = this;
    if (!test) return;
    this.run = undefined;
    if (this.devToolsObserver.hasWaitingUpdate()) this.note({ kind: 'waiting' });
    if (this.devToolsObserver.hasAbandonedRetry()) this.note({ kind: 'abandoned' });
    this.test = undefined;
    this.devToolsObserver.detach();
    test.recorder.finish();
    this.save(test.name, [test.recorder.part, ...test.runs]);
  }

  runBegins(trace: Trace): void {
    this.devToolsObserver.detach();
    this.run = trace;
    this.cluesOfRuns.set(trace, []);
  }

  played(trace: Trace, search?: SearchEnding): void {
    this.run = undefined;
    if (!this.test) return;
    const clues = this.cluesOfRuns.get(trace) ?? [];
    this.test.runs.push({ kind: search ? 'search' : 'simulate', trace, clues, search });
    this.devToolsObserver.attach(this.test.recorder.renderLog);
  }

  message(kind: 'warnings' | 'logs' | 'errors', text: string): void {
    if (!this.run) this.test?.recorder.message(kind, text);
  }

  private watchLibraries(): void {
    if (this.target.major >= 19) watchReactIs(this.load, (call) => this.note({ kind: 'misread', call }));
  }

  private watchPage(): () => Event | undefined {
    return watchEvents(this.global, {
      input: (type, target, dispatch) =>
        this.test && !this.run ? this.test.recorder.input(`${type} ${nameOf(target)}`, dispatch) : dispatch(),
      aroundDispatch: (event, target) => {
        if (this.target.major < 17)
          for (const use of featuresOfEvent(event, target)) this.note({ kind: 'feature', ...use });
      },
      heard: (clue) => this.note(clue),
      uncaught: (error) => this.message('errors', String(Object(error).message ?? preview(error))),
    });
  }

  /**
   * The markup of this test's page. Elements that earlier tests left in the body are left out, or their differences
   * would show in this test too. `earlier` says whether each of them had content when this test began.
   */
  private markup(earlier: ReadonlyMap<Element, boolean>): string {
    const isOwn = (node: Element): boolean =>
      !earlier.has(node) || (earlier.get(node) ? this.devToolsObserver.hasRootIn(node) : node.hasChildNodes());
    let markup = this.devToolsObserver.offPageMarkup();
    for (let node = this.global.document?.body?.lastElementChild; node; node = node.previousElementSibling) {
      if (isOwn(node)) markup = node.outerHTML + markup;
    }
    return this.devToolsObserver.hasRoot(this.global.document?.body) ? this.global.document.body.innerHTML : markup;
  }

  private beforeCommit(root: object, isSample: boolean): void {
    if (!this.test) return;
    this.test.recorder.skipsCommit = isSample;
    if (isSample) return;
    // While it prepares a run, the harness may render components of its own, which are not the test's.
    if (this.host?.run && !this.run) this.devToolsObserver.detach();
    const { suspended, ignored, features } = treeFacts(root, this.target.major);
    const event = this.currentEvent();
    const capturing = event?.eventPhase === CAPTURING_PHASE ? event.type : undefined;
    if (suspended || capturing) this.note({ kind: 'commit', capturing, suspended });
    for (const use of features.values()) this.note({ kind: 'feature', ...use });
    for (const use of ignored) {
      const isKnown = (clue: Clue): boolean =>
        clue.kind === 'api' && clue.api === use.api && clue.component === use.component;
      if (!this.clues?.some(isKnown)) this.note({ kind: 'api', ...use });
    }
  }

  private get clues(): Clue[] | undefined {
    return this.run ? this.cluesOfRuns.get(this.run) : this.test?.recorder.part.clues;
  }

  private note(fields: ClueFields): void {
    const { clues } = this;
    const trace = this.run ?? this.test?.recorder.trace;
    if (trace && !trace.ending && clues && clues.length < MAX_CLUES)
      clues.push(Object.assign(fields, { order: nextOrder(trace) }));
  }
}
