import type { Render } from '../trace/types';
import { type Fiber, identityOf, isComponent } from './fibers';

/** A mounted component, as it can still be read after React has unmounted it. */
export interface ComponentNode {
  name: string;
  /** Its function or class. */
  code: object;
  parent?: ComponentNode;
}

/** Notes, for each render, where in the tree its component stands. */
export class ComponentTree {
  readonly ofRender = new Map<Render, ComponentNode>();
  private readonly nodes = new WeakMap<Fiber, ComponentNode>();

  add(render: Render, fiber: Fiber): void {
    const nodeOf = (it: Fiber): ComponentNode | undefined => this.nodes.get(it) ?? this.nodes.get(it.alternate);
    let above = fiber.return;
    while (above && !isComponent(above)) above = above.return;
    const node = nodeOf(fiber) ?? {
      name: identityOf(fiber).name,
      code: fiber.type.render ?? fiber.type,
      parent: above && nodeOf(above),
    };
    this.nodes.set(fiber, node);
    this.ofRender.set(render, node);
  }
}
