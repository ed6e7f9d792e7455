/** A component as a test names it: itself, or its name. */
export type ComponentRef = string | object;

export interface Identity {
  name: string;
  /** The function or class, and each `memo`, `forwardRef` and `lazy` that it was rendered through. */
  types: unknown[];
}

function ownNames(type: any): string[] {
  return [type?.displayName, typeof type === 'function' && type.name].filter(
    (name) => name && typeof name === 'string',
  );
}

/** On the component that `renderHook` makes: the function that it calls, by which a test may name it. */
export const CALLS_HOOK = Symbol.for('react-interleave.hook');

/** Enzyme's adapters mount these around the element. They are no part of the app. */
export function isScaffolding({ name, types }: Identity): boolean {
  if (name === 'WrapperComponent') return types.some((type: any) => type?.prototype?.setChildProps);
  return name === 'RootFinder';
}

/** `rendered` goes from the outermost wrapper to the function itself. */
export function identify(rendered: unknown[]): Identity {
  const types = rendered.flatMap((type: any) => (type?.[CALLS_HOOK] ? [type, type[CALLS_HOOK]] : [type]));
  const displayName = types.map((type: any) => type?.displayName).find((name) => typeof name === 'string');
  return { name: displayName ?? types.flatMap(ownNames)[0] ?? 'Anonymous', types };
}

export function matches({ name, types }: Identity, component: ComponentRef): boolean {
  if (typeof component !== 'string') return types.includes(component);
  return name === component || types.some((type) => ownNames(type).includes(component));
}

export function nameOf(component: ComponentRef): string {
  if (typeof component === 'string') return component;
  const { type, render } = component as any;
  return identify([component, type, type?.render, render]).name;
}

export function isComponentRef(value: unknown): value is ComponentRef {
  const isWrapper = typeof value === 'object' && value !== null && '$$typeof' in value && !('props' in value);
  return typeof value === 'string' || typeof value === 'function' || isWrapper;
}

/** The label of a step that renders an element, such as `render <App>`. */
export function renderLabel(step: string, { type }: { type: ComponentRef }): string {
  return `${step} <${typeof type === 'symbol' ? '' : nameOf(type)}>`;
}
