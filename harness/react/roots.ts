import type { ReactElement } from 'react';
import { override } from './intercept';
import { type ReactModules, withHeldReact } from './modules';
import { withoutNotice } from './notices';
import { requireReact } from './test-require';

export interface Root {
  render(element: ReactElement): void;
  unmount(): void;
}

export function createRoot({ client, ReactDOM }: ReactModules, container: Element): Root {
  if (client) return client.createRoot(container);
  return {
    render: (element) => void ReactDOM.render(element, container),
    unmount: () => void ReactDOM.unmountComponentAtNode(container),
  };
}

/** A root whose first render takes over the markup in its container. */
export function hydrateRoot(react: ReactModules, container: Element): Root {
  const { client, ReactDOM } = react;
  let root: Root | undefined;
  return {
    render(element) {
      if (root) root.render(element);
      else if (client) root = client.hydrateRoot(container, element);
      else {
        root = createRoot(react, container);
        // React 15 has no `hydrate`, and knows the server's markup by its checksum.
        withoutNotice(/hydrate is no longer supported/, () =>
          (ReactDOM.hydrate ?? ReactDOM.render)(element, container),
        );
      }
    },
    unmount: () => root?.unmount(),
  };
}

/** React 15 renders for a server with the code that it uses for a page, and would tell the probe. */
const PROBED_ON_15 = ['onBeginFlush', 'onEndFlush', 'onBeginLifeCycleTimer', 'onEndLifeCycleTimer'];

export function serverMarkup(react: ReactModules, element: ReactElement): string {
  const server: any = withHeldReact(react, 'react-dom/server', requireReact);
  const muted = react.target.major === 15 ? PROBED_ON_15 : [];
  const restorers = muted.map((name) => override(react.internals.debugTool, name, () => {}));
  try {
    // A library that sees a `window` takes `useLayoutEffect`, which on a real server it would not.
    return withoutNotice(/useLayoutEffect does nothing on the server/, () => server.renderToString(element));
  } finally {
    for (const restore of restorers) restore();
  }
}
