import type { RenderCause } from '../trace/types';
import { identify } from './identity';
import { intercept } from './intercept';
import { changedProps, type Mounted, type SideTree } from './probe';
import type { RenderLog } from './render-log';

const MEMO = Symbol.for('react.memo');

/** The text of an element tree. A child that is a component has not been rendered, so its name stands for it. */
function textOf(node: any): string {
  if (Array.isArray(node)) return node.map(textOf).join('');
  if (typeof node === 'string' || typeof node === 'number') return String(node);
  if (!node?.props) return '';
  const inside = textOf(node.props.children);
  const isComponent = typeof node.type === 'function' || typeof node.type === 'object';
  return inside || (isComponent ? `<${identify(typesOf(node.type)).name}>` : '');
}

const typesOf = (type: any): unknown[] => [type, type?.type, type?.type?.render, type?.render].filter(Boolean);

/** Watches one shallow renderer, which has no fibers and tells no debug tool what it does. */
export class ShallowProbe implements SideTree {
  /** What the test asked for. An adapter hands the renderer a wrapper of its own in place of many components. */
  type: any;
  private seen: { props: unknown; state: unknown[] } | undefined;
  private output: unknown;
  private repeats = false;
  private stackInstance: any;

  constructor(
    private readonly renderer: any,
    private readonly renderLog: RenderLog,
  ) {
    if ('_rendered' in renderer) this.watchOutput();
    else this.watchStackInstance();
  }

  mounted(): Mounted[] {
    const isMounted =
      this.seen && (this.stackInstance ? this.stackInstance._renderedComponent : this.renderer._element);
    return isMounted ? [{ identity: identify(typesOf(this.type)), state: this.state() }] : [];
  }

  text(): string {
    return this.mounted().length > 0 ? textOf(this.output) : '';
  }

  /** From React 16, each call of the component ends in a write to this field. */
  private watchOutput(): void {
    const { renderer } = this;
    let rendered = renderer._rendered;
    Object.defineProperty(renderer, '_rendered', {
      get: () => rendered,
      set: (next) => {
        // An adapter imitates `memo` with a function that returns the last output.
        const skipped = this.seen && this.type?.$$typeof === MEMO && next === rendered && next !== null;
        rendered = next;
        if (renderer._rendering && !skipped) this.rendered(renderer._element.props, next);
      },
    });
  }

  /** React 15 stores its internal instance once that has rendered for the first time. */
  private watchStackInstance(): void {
    intercept(this.renderer, '_instance', (internal) => {
      if (!internal?._instance) return internal;
      const render = internal._renderValidatedComponent;
      internal._renderValidatedComponent = () => {
        const output = render.call(internal);
        this.rendered(internal._currentElement.props, output);
        return output;
      };
      this.stackInstance = internal;
      this.rendered(internal._currentElement.props, internal._renderedComponent?._renderedOutput);
      return internal;
    });
  }

  private state(): unknown {
    const instance = this.stackInstance ? this.stackInstance._instance : this.renderer._instance;
    if (instance?.isReactComponent) return instance.state ?? null;
    const values = [];
    for (let hook = this.renderer._firstWorkInProgressHook; hook; hook = hook.next) {
      if (hook.queue) values.push(hook.memoizedState);
    }
    return values;
  }

  private rendered(props: unknown, output: unknown): void {
    const before = this.seen;
    const state = [this.state()].flat();
    const changed = before ? changedProps(before.props, props) : [];
    const causes: RenderCause[] = [];
    if (this.repeats) causes.push('update during render');
    else if (!before) causes.push('mount');
    else {
      if (changed.length === 0 || changedProps(before.state, state).length > 0) causes.push('state');
      if (changed.length > 0) causes.push('parent');
    }
    const render = this.renderLog.render(identify(typesOf(this.type)), causes);
    render.changedProps = changed;
    this.seen = { props, state };
    this.output = output;
    this.repeats = Boolean(this.renderer._didScheduleRenderPhaseUpdate);
    if (!this.repeats) this.renderLog.commit([render]);
  }
}
