// Stands in for react/jsx-runtime and react/jsx-dev-runtime on the releases that came before them.
import { createElement, type ElementType, type Key, type ReactElement, type ReactNode } from 'react';

export { Fragment } from 'react';

type Props = { children?: ReactNode };

export function jsx(type: ElementType, props: Props, key?: Key): ReactElement {
  return jsxDEV(type, props, key, false);
}

export function jsxs(type: ElementType, props: Props, key?: Key): ReactElement {
  return jsxDEV(type, props, key, true);
}

export function jsxDEV(type: ElementType, props: Props, key?: Key, hasStaticChildren = false): ReactElement {
  const config = key === undefined ? props : { key, ...props };
  if (!('children' in props)) return createElement(type, config);
  // React asks for keys in an array that is given as one argument, and not among separate arguments.
  const children = hasStaticChildren ? (props.children as ReactNode[]) : [props.children];
  return createElement(type, config, ...children);
}
