import { active } from './active';
import { type BrowserWindow, implOf, type ListenerCallback, patchMethod, type TargetImpl } from './jsdom-internals';

function throughLoop(callback: ListenerCallback): ListenerCallback {
  const listener: ListenerCallback = function (event) {
    const { run } = active;
    if (!run) return callback.call(this, event);
    run.dispatching.push(event.type);
    run.world.loop.callback(() => callback.call(this, event));
    run.dispatching.pop();
  };
  // jsdom finds a listener to remove by this.
  listener.objectReference = callback.objectReference;
  return listener;
}

/**
 * Sends every listener through the run's loop, which gives it a microtask checkpoint. The patch lies
 * below the public API, so it covers `on…` properties, `handleEvent` objects and any kind of target.
 */
export function patchListeners(window: BrowserWindow): void {
  const impl = implOf<TargetImpl>(window.document);
  patchMethod(
    impl,
    'addEventListener',
    (add) =>
      function (this: TargetImpl, type, callback, options) {
        add.call(this, type, callback && throughLoop(callback), options);
      },
  );
  patchMethod(
    impl,
    '_dispatch',
    (dispatch) =>
      function (this: TargetImpl, event, ...rest) {
        active.run?.beforeDispatch(this, event);
        return dispatch.call(this, event, ...rest);
      },
  );
}
