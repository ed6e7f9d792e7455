import { active } from './active';
import { cloneIn } from './clone';
import { type BrowserWindow, dispatchTrusted, type JsdomWindow, patchMethod } from './jsdom-internals';
import { standIn } from './stand-in';

const TRAVERSAL = 'history traversal';

/** Going back or forward is one task. Chromium fires `popstate` at once, even for a new hash, and `hashchange` in a later task. */
export function patchHistory(window: BrowserWindow): void {
  const history = (window as JsdomWindow)._sessionHistory;
  patchMethod(
    history,
    '_queueHistoryTraversalTask',
    (queue) =>
      function (this: typeof history, step) {
        const loop = active.run?.world.loop;
        if (!loop) return queue.call(this, step);
        // jsdom queues a second task from within the first, where Chromium does both steps in one.
        if (loop.inBrowserCode && loop.current?.label === TRAVERSAL) return step();
        const run = (): void => void (this._historyTraversalQueue.delete(task) && step());
        const task = loop.post({ actor: 'browser', label: TRAVERSAL, run });
        this._historyTraversalQueue.add(task);
      },
  );
  patchMethod(
    history,
    'traverseHistory',
    (traverse) =>
      function (this: unknown, entry, flags) {
        traverse.call(this, entry, active.run ? { ...flags, nonBlockingEvents: false } : flags);
      },
  );
  patchMethod(
    history,
    '_fireEvents',
    (fire) =>
      function (this: unknown, stateChanged, hashChanged, ...rest) {
        const loop = active.run?.world.loop;
        fire.call(this, stateChanged, hashChanged && !loop, ...rest);
        const run = (): void => fire.call(this, false, true, ...rest);
        if (hashChanged) loop?.post({ actor: 'browser', label: 'hashchange', run });
      },
  );
}

/** jsdom leaves out the `source` and the `origin` of a message, which a careful listener checks. */
export function standInForPostMessage(window: BrowserWindow): void {
  standIn(window, 'postMessage', ({ world, args }) => {
    const [message, second, third] = args as [unknown, (string | WindowPostMessageOptions)?, Transferable[]?];
    const { targetOrigin = '/', transfer = [] } =
      typeof second === 'object' ? second : { targetOrigin: second, transfer: third };
    const { origin } = window.location;
    if (targetOrigin !== '*' && targetOrigin !== '/' && new window.URL(targetOrigin).origin !== origin) return;
    const data = transfer.length > 0 ? message : cloneIn(window, message);
    const ports = transfer.filter((item) => 'postMessage' in item) as MessagePort[];
    const event = new window.MessageEvent('message', { data, origin, ports, source: window.window });
    world.loop.post({ actor: 'browser', label: 'message', run: () => void dispatchTrusted(window, event) });
  });
}
