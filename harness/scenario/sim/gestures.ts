import type { InputTask } from '../../browser/input/user';
import type { ScriptStep } from '../../report/script';
import { TargetDisabled } from '../../search/chooser';
import { InterleaveError } from '../../trace/interleave-error';
import { preview } from '../../trace/preview';
import { targetOf } from '../code';
import { assertStillThere, type Locator, locate, reach } from './reach';
import { need, type StepContext } from './step-context';

export interface HoldOptions {
  /** Stops after the first press, or after this many presses and releases, until `sim.release()`. */
  hold?: boolean | number;
}

/** Makes an input, given its tasks. `describe` gives the step's arguments, and is called only if steps are logged. */
type MakeInput = (
  tasks: InputTask[],
  describe?: () => Partial<ScriptStep>,
  onInterrupted?: () => void,
) => Promise<void>;

function maker({ driver }: StepContext, name: string, overtakes: boolean, { hold }: HoldOptions): MakeInput {
  return (tasks, describe, onInterrupted) => {
    const strokes = Number(hold ?? 0) || undefined;
    const { stepLog } = driver.mover;
    if (stepLog) stepLog.lastInput = stepLog.add({ kind: name, ...describe?.(), overtakes, hold: strokes });
    return driver.inputs.make(tasks, strokes, onInterrupted);
  };
}

function assertValidHold({ driver }: StepContext, name: string, options: HoldOptions): void {
  const { hold = 0, ...rest } = Object(options) as HoldOptions;
  const isValid = typeof options === 'object' && Object.keys(rest).length === 0 && Number.isInteger(Number(hold));
  need(isValid && Number(hold) >= 0, name, 'no option but hold, with true or a count', options);
  if (hold && driver.inputs.held) {
    throw new InterleaveError(`sim.${name} cannot hold a second input. Call sim.release() first.`);
  }
}

/** Waits for the turn of an input that needs no element. Returns the function that makes the input. */
export async function moment(context: StepContext, name: string, options: HoldOptions = {}): Promise<MakeInput> {
  assertValidHold(context, name, options);
  return maker(context, name, await context.driver.inputs.moment(name), options);
}

/**
 * Waits for the turn of an input, and then until `find` no longer throws. Returns what `find` found, and the function
 * that makes the input.
 */
export async function momentWith<T>(
  context: StepContext,
  name: string,
  locator: Locator<EventTarget>,
  find: () => T,
  options: HoldOptions = {},
): Promise<[T, MakeInput]> {
  assertValidHold(context, name, options);
  const [found, overtakes] = await reach(context, locator, find, await context.driver.inputs.moment(name));
  return [found, maker(context, name, overtakes, options)];
}

/**
 * Finds the element, and throws if the user could not use it. In a search that includes a disabled one, so that the
 * user waits for it.
 */
export function usable({ driver, run }: StepContext, name: string, locator: Locator): Element {
  const element = locate(locator);
  need(element?.nodeType === Node.ELEMENT_NODE, name, 'an element, or a function that finds one', element);
  if (!element.isConnected) {
    throw new InterleaveError(
      `sim.${name} got a ${preview(element)} that is not on the page. ` +
        'If a render replaced it, pass a function that finds it, such as () => screen.getByRole(…).',
    );
  }
  if (driver.chooser && name !== 'hover' && run.page.user.isDisabled(element)) {
    throw new TargetDisabled(`sim.${name} got a ${preview(element)} that is disabled.`);
  }
  return element;
}

/** Makes an input on an element, and resolves to that. `fields` are the step's other arguments. */
export async function point(
  context: StepContext,
  name: string,
  locator: Locator,
  tasksFor: (element: Element) => InputTask[],
  options?: HoldOptions,
  fields?: Partial<ScriptStep>,
): Promise<Element> {
  const find = (): [Element, InputTask[]] => {
    const found = usable(context, name, locator);
    return [found, tasksFor(found)];
  };
  const [[element, tasks], make] = await momentWith(context, name, locator, find, options);
  await make(
    tasks,
    () => ({ target: targetOf(element), ...fields }),
    () => assertStillThere(context, element),
  );
  return element;
}
