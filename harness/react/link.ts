import type { DevTools } from '../browser/window/devtools-hook';
import { brokenHook } from '../trace/interleave-error';
import { silenceActWarnings } from './act-warnings';
import { watchAsyncActions } from './async-actions';
import { FiberProbe } from './fiber-probe';
import type { ReactModules } from './modules';
import type { Probe } from './probe';
import type { RenderLog } from './render-log';
import { StackProbe } from './stack-probe';

/** Everything that a run attaches to one copy of React. */
export interface Link {
  react: ReactModules;
  probe: Probe;
  releaseActions(): void;
  detach(): void;
}

export function probeFor(react: ReactModules, renderLog: RenderLog, devTools: DevTools): Probe {
  return react.target.major === 15 ? new StackProbe(react, renderLog) : new FiberProbe(react, renderLog, devTools);
}

export function link(react: ReactModules, renderLog: RenderLog, devTools: DevTools): Link {
  if (devTools.renderers?.size === 0)
    renderLog.fail(
      brokenHook(
        'react-dom',
        react.target.version,
        'it did not register with the DevTools hook, which reports its commits',
      ),
    );
  const probe = probeFor(react, renderLog, devTools);
  const actions = watchAsyncActions(react);
  const restoreActWarnings = silenceActWarnings(react);
  return {
    react,
    probe,
    releaseActions: actions.release,
    detach() {
      probe.detach();
      actions.detach();
      restoreActWarnings();
    },
  };
}
