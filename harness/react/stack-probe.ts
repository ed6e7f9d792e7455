import type { Render, RenderCause } from '../trace/types';
import { identify } from './identity';
import { intercept, type Restore } from './intercept';
import type { Ledger } from './ledger';
import type { ReactModules } from './modules';
import { changedProps, type Mounted, type Probe } from './probe';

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

/** The probe for React 15, which names the current owner just before each call of a component. */
export class StackProbe implements Probe {
  private readonly seen = new Map<any, Seen>();
  private readonly restorers: Restore[];
  private uncommitted: Render[] = [];
  private changed = false;

  constructor(
    private readonly react: ReactModules,
    private readonly ledger: Ledger,
  ) {
    const { ReactCurrentOwner, debugTool } = react.internals;
    const hook = {
      onEndFlush: () => this.commit(),
      onUnmountComponent: () => {
        this.changed = true;
      },
    };
    debugTool.addHook(hook);
    this.restorers = [
      () => debugTool.removeHook(hook),
      intercept(ReactCurrentOwner, 'current', (owner) => this.call(owner)),
    ];
  }

  mounted(): Mounted[] {
    const found: Mounted[] = [];
    const pending = this.roots().reverse();
    for (let node = pending.pop(); node; node = pending.pop()) {
      const type = node._currentElement?.type;
      if (node._instance && !type.isReactTopLevelWrapper) {
        found.push({ identity: identify([type]), state: type.prototype?.isReactComponent ? node._instance.state : [] });
      }
      const children = node._renderedComponent
        ? [node._renderedComponent]
        : Object.values(node._renderedChildren ?? {});
      pending.push(...children.reverse());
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

  private roots(): any[] {
    return [...this.seen.keys()].filter(
      (node) => node._renderedComponent && node._currentElement.type.isReactTopLevelWrapper,
    );
  }

  private call(owner: any): unknown {
    const element = owner?._currentElement;
    const instance = owner?._instance;
    // Before there is an instance, React is about to call a class's constructor, or a function itself.
    if (!element || (!instance && element.type.prototype?.isReactComponent)) return owner;
    const before = this.seen.get(owner);
    const now = { element, state: instance?.state ?? null, context: instance?.context };
    this.seen.set(owner, now);
    this.changed = true;
    if (element.type.isReactTopLevelWrapper) return owner;
    const render = this.ledger.render(identify([element.type]), causesOf(before, now));
    if (before) render.changedProps = changedProps(before.element.props, element.props);
    this.uncommitted.push(render);
    return owner;
  }

  private commit(): void {
    if (!this.changed) return;
    const renders = this.uncommitted;
    this.uncommitted = [];
    this.changed = false;
    this.ledger.commit(renders);
  }
}
