// A run asks the handlers of MSW 3 directly, so MSW itself sends none of the events that tests listen for with
// `server.events.on('request:start', …)`. This sends them in MSW's order.
import type { MswRequestHandler } from '../../browser/network/msw';
import { isSocketHandler } from '../../browser/network/msw';
import { override, type Restore } from '../../react/intercept';
import { type MswServer, serversOnSockets } from './msw-servers';

type Send = (type: string, fields?: { response?: Response; [name: string]: unknown }) => void;

export class MswEvents {
  private readonly followed = new WeakSet<object>();
  private readonly ids = new WeakMap<Request, string>();
  private count = 0;

  constructor(private readonly restorers: Restore[]) {}

  /** Call it before each request, as the test may have added handlers. */
  follow(): void {
    for (const server of serversOnSockets()) this.followServer(server);
  }

  private followServer(server: MswServer): void {
    for (const handler of requestHandlersOf(server)) {
      if (this.followed.has(handler)) continue;
      this.followed.add(handler);
      const run = handler.run.bind(handler);
      const sending: typeof run = async (call) => {
        const send = this.senderFor(server, call.request);
        const result = await run(call).catch((error) => {
          if (!(error instanceof Response)) send('unhandledException', { error });
          throw error;
        });
        const response = result?.response as Response | undefined;
        if (!response && handler !== requestHandlersOf(server).at(-1)) return result;
        send(result ? 'request:match' : 'request:unhandled', result ? { handler } : {});
        send('request:end');
        if (response) send('response:mocked', { response });
        return result;
      };
      this.restorers.push(override(handler, 'run', sending));
    }
  }

  /** Each handler is given the same request in turn, and the first one starts it. */
  private senderFor({ events }: MswServer, request: Request): Send {
    const isNew = !this.ids.has(request);
    if (isNew) this.ids.set(request, `request-${++this.count}`);
    const send: Send = (type, { response, ...fields } = {}) => {
      if (events.listenerCount(type) + events.listenerCount('*') === 0) return;
      const common = { requestId: this.ids.get(request), request, ...(response && { response: response.clone() }) };
      events.emit(Object.assign(new Event(type), common, fields) as never);
    };
    if (isNew) send('request:start');
    return send;
  }
}

function requestHandlersOf(server: MswServer): MswRequestHandler[] {
  return server.listHandlers().filter((handler): handler is MswRequestHandler => !isSocketHandler(handler));
}
