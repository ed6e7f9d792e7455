import type { Render, RenderCause } from '../trace/types';
import { identify } from './identity';
import { intercept, type Restore } from './intercept';
import type { ReactModules } from './modules';
import { changedProps, type Mounted, type Probe } from './probe';
import type { RenderLog } from './render-log';

interface Seen {
  element: any;
  state: unknown;
  context: unknown;
}

function causesOf(before: Seen | undefined, now: Seen): RenderCause[] {
  if (!before) return ['mount'];
  const causes: RenderCause[] = [];
  if (before.state !== now.state) causes.push('state');
  if (before.element !== now.element) causes.push('parent');
  if (changedProps(before.context, now.context).length > 0) causes.push('context');
  return causes.length > 0 ? causes : ['state'];
}

const childrenOf = (node: any): any[] =>
  node._renderedComponent ? [node._renderedComponent] : Object.values(node._renderedChildren ?? {});

function textOf(node: any): string {
  const children = childrenOf(node);
  if (children.length > 0) return children.map(textOf).join('');
  // A DOM element's only text has no instance of its own.
  const content =
    typeof node._currentElement?.type === 'string' ? node._currentElement.props.children : node._currentElement;
  return typeof content === 'string' || typeof content === 'number' ? String(content) : '';
}

/** The probe for React 15, whose debug tool announces each call of a component while that is the current owner. */
export class StackProbe implements Probe {
  private readonly seen = new WeakMap<any, Seen>();
  private readonly wrappers = new Set<any>();
  private readonly debugTools = new Set<unknown>();
  private readonly restorers: Restore[];
  private uncommitted: Render[] = [];
  private changed = false;

  constructor(
    private readonly react: ReactModules,
    private readonly renderLog: RenderLog,
  ) {
    const { ReactCurrentOwner, debugTool } = react.internals;
    this.restorers = [intercept(ReactCurrentOwner, 'current', (owner) => this.enter(owner))];
    this.listenTo(debugTool);
  }

  watchRenderer(load: (request: string) => any): void {
    this.listenTo(load('lib/ReactInstrumentation').debugTool);
  }

  text(): string {
    const offPage = this.roots().filter((root) => !root._hostContainerInfo?._node?.isConnected);
    return offPage.map(textOf).join('');
  }

  mounted(): Mounted[] {
    const found: Mounted[] = [];
    const pending = this.roots().reverse();
    for (let node = pending.pop(); node; node = pending.pop()) {
      const type = node._currentElement?.type;
      if (node._instance && !type.isReactTopLevelWrapper) {
        found.push({ identity: identify([type]), state: type.prototype?.isReactComponent ? node._instance.state : [] });
      }
      pending.push(...childrenOf(node).reverse());
    }
    return found;
  }

  hasWork(): boolean {
    return false;
  }

  unmountRoots(): void {
    for (const root of this.roots()) {
      const container = root._hostContainerInfo?._node;
      if (container) this.react.ReactDOM.unmountComponentAtNode(container);
    }
  }

  detach(): void {
    for (const restore of this.restorers) restore();
  }

  private listenTo(debugTool: any): void {
    if (this.debugTools.has(debugTool)) return;
    const { ReactCurrentOwner } = this.react.internals;
    const hook = {
      onBeginLifeCycleTimer: (_: number, phase: string) => phase === 'render' && this.call(ReactCurrentOwner.current),
      onEndFlush: () => this.commit(),
      onUnmountComponent: () => {
        this.changed = true;
      },
    };
    this.debugTools.add(debugTool);
    debugTool.addHook(hook);
    this.restorers.push(() => debugTool.removeHook(hook));
  }

  private roots(): any[] {
    return [...this.wrappers].filter((node) => node._renderedComponent);
  }

  /** The debug tool is silent about a root's own wrapper, and swallows what a hook throws. */
  private enter(owner: any): unknown {
    if (!owner) return owner;
    this.renderLog.assertBounded();
    if (owner._currentElement?.type?.isReactTopLevelWrapper) this.wrappers.add(owner);
    this.changed = true;
    return owner;
  }

  private call(owner: any): void {
    const element = owner._currentElement;
    const before = this.seen.get(owner);
    const now = { element, state: owner._instance?.state ?? null, context: owner._instance?.context };
    this.seen.set(owner, now);
    const render = this.renderLog.render(identify([element.type]), causesOf(before, now));
    if (before) render.changedProps = changedProps(before.element.props, element.props);
    this.uncommitted.push(render);
  }

  private commit(): void {
    if (!this.changed) return;
    const renders = this.uncommitted;
    this.uncommitted = [];
    this.changed = false;
    this.renderLog.commit(renders);
  }
}
