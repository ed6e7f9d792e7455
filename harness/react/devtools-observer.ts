import type { DevTools } from '../browser/window/devtools-hook';
import type { Target } from '../trace/types';
import { canProbe, internalsOf } from './internals';
import { probeFor } from './link';
import type { ReactModules } from './modules';
import type { Probe } from './probe';
import type { RenderLog } from './render-log';
import { containerMarkup, isAdapterSample } from './tree-facts';

/** A file that resets its modules before each test loads a new copy of React each time. Only this many are watched. */
const MAX_COPIES = 8;
const CONCURRENT_ROOT = 1;

interface Copy {
  react: ReactModules;
  devTools: DevTools;
  probe?: Probe;
  /** React 15's roots. */
  mount?: any;
}

export interface CommitListener {
  /** Called before a commit is recorded, by whichever probe records it. */
  beforeCommit(root: object, isSample: boolean): void;
}

/**
 * Puts the render probe on every React that a test file loads, without loading one itself: each renderer announces
 * itself to the DevTools hook, and at that moment `load` gives the React that it uses.
 */
export class DevToolsObserver {
  private readonly copies: Copy[] = [];
  private readonly containers = new Set<any>();
  private readonly roots = new Set<any>();
  /** On React 19, the queue of each `act` during which a commit was made. */
  private readonly actQueues = new Set<unknown[] | undefined>();
  private renderLog: RenderLog | undefined;
  private hook: unknown;

  constructor(
    private readonly global: any,
    private readonly target: Target,
    private readonly load: (request: string) => any,
    private readonly listener: CommitListener,
  ) {}

  /** Joins the DevTools hook, or installs one. Call it again after an environment may have put its own in place. */
  listen(): void {
    const { global, listener } = this;
    const copies = new Map<unknown, Copy | undefined>();
    let count = 0;
    global.__REACT_DEVTOOLS_GLOBAL_HOOK__ ??= {
      renderers: new Map(),
      supportsFiber: true,
      inject: () => ++count,
      onCommitFiberUnmount() {},
      checkDCE() {},
    };
    const hook = global.__REACT_DEVTOOLS_GLOBAL_HOOK__;
    if (hook === this.hook) return;
    this.hook = hook;
    const { inject, onCommitFiberRoot, setStrictMode } = hook;
    hook.inject = (renderer: any) => {
      const id = inject.call(hook, renderer);
      copies.set(id, this.copyFor(renderer));
      return id;
    };
    hook.onCommitFiberRoot = (id: unknown, root: any, ...rest: unknown[]) => {
      const isSample = isAdapterSample(root);
      listener.beforeCommit(root, isSample);
      if (this.renderLog && !isSample) {
        this.roots.add(root);
        this.actQueues.add(copies.get(id)?.react.internals.actQueue);
        this.containers.add(root.containerInfo);
      }
      copies.get(id)?.devTools.listener?.commit(root, undefined);
      onCommitFiberRoot?.call(hook, id, root, ...rest);
    };
    hook.setStrictMode = (id: unknown, repeating: boolean) => {
      copies.get(id)?.devTools.listener?.strictMode(repeating);
      setStrictMode?.call(hook, id, repeating);
    };
  }

  attach(renderLog: RenderLog): void {
    this.detach();
    this.renderLog = renderLog;
    for (const copy of this.copies) copy.probe = probeFor(copy.react, renderLog, copy.devTools);
  }

  detach(): void {
    for (const copy of this.copies) {
      copy.probe?.detach();
      copy.probe = undefined;
    }
    this.renderLog = undefined;
    this.containers.clear();
    this.roots.clear();
    this.actQueues.clear();
  }

  /** Whether a concurrent root holds an update that it has not rendered. */
  hasWaitingUpdate(): boolean {
    return [...this.roots].some((root) => root.tag === CONCURRENT_ROOT && root.pendingLanes & ~root.suspendedLanes);
  }

  /** Whether `use` has suspended in an `act` that nobody awaited, which then never works off the rest of its queue. */
  hasAbandonedRetry(): boolean {
    const idle = this.copies.map(({ react }) => react.internals).filter(({ actQueue }) => actQueue === null);
    // A later `act` lowers the flag, and with no boundary there is no commit.
    return idle.some(({ didUsePromise }) => didUsePromise || [...this.actQueues].some((queue) => queue?.length));
  }

  /** Whether a root that has committed since `attach` has this container. */
  hasRoot(container: unknown): boolean {
    return this.containers.has(container);
  }

  hasRootIn(node: Node): boolean {
    return [...this.containers].some((container) => container?.nodeType && node.contains(container));
  }

  /** What the roots show that are not in the document, as enzyme's and the test renderer's are not. */
  offPageMarkup(): string {
    for (const { mount } of this.copies) {
      // React 15 does not say which root it has committed. The newest is the one that a test works on.
      const roots = Object.values<any>(mount?._instancesByReactRootID ?? {});
      const newest = roots.at(-1)?._hostContainerInfo?._node;
      if (newest) this.containers.add(newest);
    }
    return [...this.containers].map(containerMarkup).join('');
  }

  private copyFor(renderer: any): Copy | undefined {
    if (!canProbe(this.target.version)) return undefined;
    const React = this.load('react');
    // A production build tells nothing, and a renderer of another library has no React.
    if (!React.createElement || !('_store' in React.createElement('i'))) return undefined;
    let copy = this.copies.find(({ react }) => react.React === React);
    if (!copy) {
      const internals = internalsOf(React, this.target.major, this.load);
      if (!internals) return undefined;
      const react = { target: this.target, React, ReactDOM: undefined, client: undefined, internals, keepsIds: true };
      copy = { react, devTools: { listener: undefined }, mount: renderer.Mount };
      // The first copy stays: the file's imports hold it.
      if (this.copies.push(copy) > MAX_COPIES) this.copies.splice(1, 1)[0]?.probe?.detach();
      copy.probe = this.renderLog && probeFor(react, this.renderLog, copy.devTools);
    }
    return copy;
  }
}
