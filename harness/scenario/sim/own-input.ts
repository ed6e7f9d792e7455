import type { TestsOwn } from '../../react/libraries/testing-library';
import { ScheduleSkipped } from '../../search/chooser';
import { targetOf } from '../code';
import { hintIfDisabled } from './disabled-hint';
import type { StepContext } from './step-context';

/** A key in the syntax of `sim.keyboard`. */
const spell = (key: string): string => (key.length > 1 ? `{${key}}` : key.replace(/[{[]/, '$&$&'));

/** Lets the search reorder moves before the test's own `userEvent` calls, and during its `findBy` and `waitFor`. */
export function testsOwn({ run, driver, script }: StepContext): TestsOwn {
  let hasWaited = false;
  const own: TestsOwn = {
    beforeInput() {
      const others = script.isInStep || driver.actors.calling ? undefined : driver.interruptions.beforeOwnInput();
      hasWaited = others !== undefined;
      return others && script.perform('userEvent', own.beforeInput, others);
    },
    fired(target, event) {
      const isLost =
        hasWaited && target instanceof Element && (!target.isConnected || run.page.user.isDisabled(target));
      hasWaited = false;
      if (isLost) driver.skip(new ScheduleSkipped("the element of the test's own input went away before it"));
      // user-event sends a disabled control no click, but it does send the pointer's events.
      if (event.type === 'pointerdown' || event.type === 'click') hintIfDisabled(run, 'a click', target);
      const { stepLog } = driver.mover;
      if (!stepLog || script.isInStep) return;
      if (event.type === 'click' && (event as MouseEvent).detail > 0)
        stepLog.add({ kind: 'click', target: targetOf(target), overtakes: false });
      if (event.type === 'keydown')
        stepLog.add({ kind: 'keyboard', text: spell((event as KeyboardEvent).key), overtakes: false });
    },
    wait: (start) => script.ownWait(start),
  };
  return own;
}
