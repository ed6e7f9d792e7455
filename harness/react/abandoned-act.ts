import { isActing } from './internals';
import type { ReactModules } from './modules';

/**
 * From React 18, an `act` that throws leaves its queue open, and React puts all later work there in place
 * of scheduling it. The next `act` closes it, so ordinary tests never notice; a run would render nothing.
 */
export function closeAbandonedAct({ React, internals }: ReactModules): void {
  if (!isActing(internals)) return;
  const act: typeof React.act = React.act ?? Reflect.get(React, 'unstable_act');
  act(() => {});
}
