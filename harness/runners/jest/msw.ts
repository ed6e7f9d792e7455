import { SERVERS_KEY } from '../../browser/host-key';
import type { MswServer } from '../../scenario/existing-test/msw-servers';
import type { TestModules } from '../playable';

/** Lists the servers that the test file makes, by a mock of `msw/node` that changes nothing else. */
export function noteServers(global: object, { load, mock }: TestModules): void {
  const servers: MswServer[] = [];
  const noting = (): object => {
    const msw = load('msw/node') as { setupServer(...handlers: unknown[]): MswServer };
    const setupServer = (...handlers: unknown[]): unknown => servers[servers.push(msw.setupServer(...handlers)) - 1];
    return { __esModule: true, ...msw, setupServer };
  };
  try {
    mock('msw/node', noting);
    Object.defineProperty(global, SERVERS_KEY, { value: servers, configurable: true });
  } catch {
    // The project has no MSW.
  }
}
