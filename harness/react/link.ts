import type { DevTools } from '../browser/window/devtools-hook';
import { silenceActWarnings } from './act-warnings';
import { watchAsyncActions } from './async-actions';
import { FiberProbe } from './fiber-probe';
import type { Ledger } from './ledger';
import type { ReactModules } from './modules';
import type { Probe } from './probe';
import { StackProbe } from './stack-probe';

/** Everything that a run attaches to one copy of React. */
export interface Link {
  react: ReactModules;
  probe: Probe;
  releaseActions(): void;
  detach(): void;
}

export function probeFor(react: ReactModules, ledger: Ledger, devTools: DevTools): Probe {
  return react.target.major === 15 ? new StackProbe(react, ledger) : new FiberProbe(react, ledger, devTools);
}

export function link(react: ReactModules, ledger: Ledger, devTools: DevTools): Link {
  const probe = probeFor(react, ledger, devTools);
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
