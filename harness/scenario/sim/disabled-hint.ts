import { describeElement } from '../../browser/input/describe';
import type { Run } from '../run';

/**
 * An input on a disabled control does nothing, and an assertion then fails for a reason that its message does not show.
 * So if the run fails later, its report tells of that input. `input` names it, such as `sim.click`.
 */
export function hintIfDisabled({ page, world, advisers }: Run, input: string, target: EventTarget): void {
  if (!(target instanceof Element)) return;
  const isDisabled = page.user.isDisabled(target);
  if (!isDisabled && !target.closest('[aria-disabled="true"]')) return;
  const hint =
    `At ${world.clock.nowMs} ms, ${input} was made on ${describeElement(target)} while that ` +
    (isDisabled ? 'was disabled, so it did nothing. ' : 'had aria-disabled, so the app may have ignored it. ') +
    'To wait for a control, use sim.until.';
  advisers.push(() => [hint]);
}
