import type { TestsOwn } from '../../react/libraries/testing-library';
import type { ScriptStep } from '../../report/script';
import { ScheduleSkipped } from '../../search/chooser';
import { literal, targetOf } from '../code';
import { hintIfDisabled } from './disabled-hint';
import { placeOfStep } from './gestures';
import { logOwnUpload } from './own-upload';
import type { StepContext } from './step-context';

const TEXT_FIELD = 'textarea, input:not([type=checkbox], [type=radio], [type=file])';

/** A key in the syntax of `sim.keyboard`. */
const spell = (key: string): string => (key.length > 1 ? `{${key}}` : key.replace(/[{[]/, '$&$&'));

/** The step that repeats an event which the test has fired itself, if a script has one for it. */
function stepFor(target: EventTarget, event: Event): ScriptStep | undefined {
  if (event.type === 'click' && (event as MouseEvent).detail > 0) return { kind: 'click', target: targetOf(target) };
  if (event.type === 'keydown') return { kind: 'keyboard', text: spell((event as KeyboardEvent).key) };
  // user-event sends a text field's `change` only while it dispatches `blur`, so this one comes from `fireEvent`.
  if (event.type !== 'change' || !(target instanceof Element) || !target.matches(TEXT_FIELD)) return undefined;
  const action =
    `() => { const field = ${literal(target)}; ` +
    `Reflect.set(Object.getPrototypeOf(field), 'value', ${literal((target as HTMLInputElement).value)}, field); ` +
    "field.dispatchEvent(new Event('change', { bubbles: true })); }";
  return { kind: 'run', text: 'change', args: [action] };
}

/** Lets the search reorder moves before the test's own `userEvent` calls, and during its `findBy` and `waitFor`. */
export function testsOwn({ run, driver, script }: StepContext): TestsOwn {
  let [hasWaited, overtakes] = [false, false];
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
      const overtaking = script.isInStep ? undefined : driver.inputs.takeNextInputKey();
      if (overtaking) driver.selector.movesByKey.set(overtaking, run.recorder.trace.moves.length);
      if (isLost) driver.skip(new ScheduleSkipped("the element of the test's own input went away before it"));
      // user-event sends a disabled control no click, but it does send the pointer's events.
      if (event.type === 'pointerdown' || event.type === 'click') hintIfDisabled(run, 'a click', target);
      const { stepLog } = driver.mover;
      if (!stepLog || script.isInStep) return;
      // Only the first event of a call of user-event can overtake tasks, and that is seldom the one that is logged.
      overtakes ||= overtaking !== undefined;
      const step = stepFor(target, event);
      if (step) {
        stepLog.add({ ...step, ...placeOfStep(run), overtakes });
        overtakes = false;
      }
      logOwnUpload(stepLog, target, event);
    },
    // While another wait is open, the test would not go on to an input.
    askToGoOn() {
      const isFree = script.ownWaits === 0 && !script.isInStep && !driver.actors.calling;
      return isFree ? driver.interruptions.askToLeaveTasks() : undefined;
    },
    wait: (start) => script.ownWait(start),
  };
  return own;
}
