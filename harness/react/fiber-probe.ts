import type { DevTools } from '../browser/window/devtools-hook';
import { brokenHook } from '../trace/interleave-error';
import type { Effect, Render, RenderCause } from '../trace/types';
import { addRenderCauses, type Contexts } from './causes';
import { watchClasses } from './class-renders';
import { FIRST_COUNTED_LANE, noteLanes } from './counters';
import { watchDispatcher } from './dispatcher';
import {
  committedComponents,
  contextsOf,
  type Fiber,
  flagsOf,
  hooksOf,
  identityOf,
  isClass,
  isComponent,
  mountedComponents,
  offPageText,
  rootOf,
  stateOf,
} from './fibers';
import { override, type Restore } from './intercept';
import { dispatcherSlot } from './internals';
import type { ReactModules } from './modules';
import type { Mounted, Probe } from './probe';
import type { RenderLog } from './render-log';

const STRICT_MODE_BEFORE_18 = 1;

interface Call {
  fiber: Fiber;
  render: Render;
  contexts?: Contexts;
}

/** The probe for React 16 and later. Calls come from the dispatcher and the instances, commits from the DevTools hook. */
export class FiberProbe implements Probe {
  /** Every root that has committed. A root that was first rendered in this run comes with its renderer, which can unmount it. */
  private readonly roots = new Map<any, any>();
  private readonly uncommitted = new WeakMap<Fiber, Call>();
  private readonly committedContexts = new WeakMap<Fiber, Contexts | undefined>();
  private readonly restorers: Restore[];
  /** The root of the latest render. */
  private rendering: any;
  private last: Call | undefined;
  private unexplained: Call | undefined;
  private strictRepeat = false;
  private passiveEffectsWait = false;
  private attached = true;

  constructor(
    private readonly react: ReactModules,
    private readonly renderLog: RenderLog,
    devTools: DevTools,
  ) {
    const commit = (root: object, renderer: object | undefined): void => this.commit(root, renderer);
    const strictMode = (repeating: boolean): void => {
      this.strictRepeat = repeating;
    };
    this.restorers = [
      override(devTools, 'listener', { commit, strictMode }),
      watchClasses(react, {
        around: (instance, render) => this.around(instance, render),
        functionCall: (fiber) => this.call(false, fiber),
      }),
      watchDispatcher(react, {
        call: (straightAfter) => this.call(straightAfter),
        returned: () => this.returned(),
        effect: (kind) => this.effect(kind),
        hooksFor: (dispatcher) => renderLog.followed?.hooks.hooksFor(dispatcher),
      }),
    ];
  }

  mounted(): Mounted[] {
    const fibers = [...this.roots.keys()].flatMap(mountedComponents);
    return fibers.map((fiber) => ({ identity: identityOf(fiber), state: stateOf(fiber) }));
  }

  text(): string {
    return [...this.roots.keys()].map(offPageText).join('');
  }

  watchRenderer(): void {}

  hasWork(): boolean {
    return this.passiveEffectsWait || [...this.roots.keys()].some((root) => root.callbackNode);
  }

  mayYield(): boolean {
    const { major, version } = this.react.target;
    // From 19.1 a commit ends React's task.
    if (major < 19 || version.startsWith('19.0.')) return true;
    return [this.rendering, ...this.roots.keys()].some((root) => root?.pendingLanes >= FIRST_COUNTED_LANE);
  }

  unmountRoots(): void {
    for (const [root, renderer] of this.roots) if (root.current.child) renderer?.scheduleRoot?.(root, null);
  }

  detach(): void {
    this.attached = false;
    for (const restore of this.restorers) restore();
  }

  private get currentFiber(): Fiber {
    const { internals } = this.react;
    return internals.ReactCurrentOwner ? internals.ReactCurrentOwner.current : internals.A?.getOwner();
  }

  private around(instance: object, render: () => unknown): unknown {
    if (!this.attached || this.currentFiber?.stateNode !== instance) return render();
    this.call(false);
    try {
      return render();
    } finally {
      this.returned();
    }
  }

  private call(straightAfter: boolean, fiber = this.currentFiber): void {
    this.returned();
    const { followed } = this.renderLog;
    followed?.hooks.begin(isComponent(fiber) ? fiber : undefined);
    if (!isComponent(fiber)) return;
    if (!this.last) this.rendering = rootOf(fiber);
    if (!this.last) noteLanes(this.react, this.rendering);
    const repeat = this.last?.fiber === fiber ? this.whyRepeated(fiber, straightAfter) : undefined;
    this.last = { fiber, render: this.renderLog.render(identityOf(fiber), repeat ? [repeat] : []) };
    followed?.tree.add(this.last.render, fiber);
    if (repeat && repeat !== 'retry') return;
    this.unexplained = this.last;
    this.uncommitted.set(fiber, this.last);
  }

  private whyRepeated(fiber: Fiber, straightAfter: boolean): RenderCause {
    if (this.strictRepeat) return 'strict mode';
    if (straightAfter) return 'update during render';
    const strict = this.react.target.major < 18 && fiber.mode & STRICT_MODE_BEFORE_18;
    return strict && !this.last?.render.causes.includes('strict mode') ? 'strict mode' : 'retry';
  }

  /** The component that was called last has returned, so the causes of its render can now be read. */
  private returned(): void {
    const call = this.unexplained;
    if (!call) return;
    this.unexplained = undefined;
    const { fiber, render } = call;
    call.contexts = contextsOf(fiber);
    addRenderCauses(
      render,
      fiber,
      this.committedContexts.get(fiber.alternate) ?? this.committedContexts.get(fiber),
      call.contexts,
    );
  }

  private effect(kind: Effect['kind']): (phase: Effect['phase']) => void {
    const component = this.last?.render.component ?? 'Anonymous';
    return (phase) => {
      if (kind === 'passive') this.passiveEffectsWait = false;
      this.renderLog.recorder.effect({ component, kind, phase });
    };
  }

  /** A component with hooks has rendered unseen. If it was this React's, render counts would be 0 with no error. */
  private missed(fiber: Fiber, renderer: any): [] {
    const { internals, target } = this.react;
    const isOurs = renderer && renderer.currentDispatcherRef === dispatcherSlot(internals)[0];
    if (isOurs && !this.rendering && hooksOf(fiber).length > 0)
      this.renderLog.fail(
        brokenHook('react', target.version, 'its hooks dispatcher no longer shows which component renders'),
      );
    return [];
  }

  private commit(root: any, renderer: object | undefined): void {
    this.returned();
    noteLanes(this.react, root);
    if (!this.roots.has(root)) this.roots.set(root, root.current.alternate?.child ? undefined : renderer);
    // React 16 also commits a root in which it found nothing to do.
    if (root.current.child === root.current.alternate?.child) return;
    const passiveFlag = this.react.target.major >= 18 ? 2048 : 512;
    const renders = committedComponents(root).flatMap((fiber) => {
      // A class whose `render` cannot be wrapped (MobX locks it) is seen only here.
      if (isClass(fiber) && !this.uncommitted.has(fiber) && fiber.child) this.call(false, fiber);
      this.returned();
      const call = this.uncommitted.get(fiber);
      if (!call) return this.missed(fiber, renderer);
      this.uncommitted.delete(fiber);
      for (const twin of [fiber, fiber.alternate ?? fiber]) this.committedContexts.set(twin, call.contexts);
      if (!isClass(fiber) && flagsOf(fiber) & passiveFlag) this.passiveEffectsWait = true;
      return [call.render];
    });
    this.last = undefined;
    this.renderLog.commit(renders);
  }
}
