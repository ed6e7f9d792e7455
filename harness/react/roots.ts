import type { ReactElement } from 'react';
import type { ReactModules } from './modules';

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
