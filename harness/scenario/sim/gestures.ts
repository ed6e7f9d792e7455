import type { InputTask } from '../../browser/input/user';
import type { ScriptStep } from '../../report/script';
import { TargetDisabled } from '../../search/chooser';
import { InterleaveError } from '../../trace/interleave-error';
import { preview } from '../../trace/preview';
import { targetOf } from '../code';
import { hintIfDisabled } from './disabled-hint';
import { assertStillThere, type Find, type Locator, locate, reach } from './reach';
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

/** Where in its run an input begins, for a test that repeats the run in a browser. */
export function placeOfStep({ recorder, world }: StepContext['run']): Pick<ScriptStep, 'move' | 'address'> {
  const move = recorder.trace.moves.length - (world.loop.current ? 1 : 0);
  return { move, address: location.href.slice(location.origin.length) };
}

function maker({ driver, run }: StepContext, name: string, overtakes: boolean, { hold }: HoldOptions): MakeInput {
  return (tasks, describe, onInterrupted) => {
    const strokes = Number(hold ?? 0) || undefined;
    const { stepLog } = driver.mover;
    if (stepLog) {
      const early = overtakes || run.world.waiting || run.requests.pending.length > 0;
      stepLog.lastInput = stepLog.add({
        kind: name,
        ...describe?.(),
        ...placeOfStep(run),
        early,
        overtakes,
        hold: strokes,
      });
    }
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
  find: Find<T>,
  options: HoldOptions = {},
): Promise<[T, MakeInput]> {
  assertValidHold(context, name, options);
  const [found, overtakes] = await reach(context, locator, find, await context.driver.inputs.moment(name));
  return [found, maker(context, name, overtakes, options)];
}

/** Finds the element, and throws if the user could not use it. */
export function usable({ run }: StepContext, name: string, locator: Locator, mustBeEnabled: boolean): Element {
  const element = locate(locator);
  need(element?.nodeType === Node.ELEMENT_NODE, name, 'an element, or a function that finds one', element);
  if (!element.isConnected) {
    throw new InterleaveError(
      `sim.${name} got a ${preview(element)} that is not on the page. ` +
        'If a render replaced it, pass a function that finds it, such as () => screen.getByRole(…).',
    );
  }
  if (mustBeEnabled && name !== 'hover' && run.page.user.isDisabled(element)) {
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
  const find: Find<[Element, InputTask[]]> = (mustBeEnabled) => {
    const found = usable(context, name, locator, mustBeEnabled);
    return [found, tasksFor(found)];
  };
  const [[element, tasks], make] = await momentWith(context, name, locator, find, options);
  if (name !== 'hover') hintIfDisabled(context.run, `sim.${name}`, element);
  await make(
    tasks,
    () => ({ target: targetOf(element), ...fields }),
    () => assertStillThere(context, element),
  );
  return element;
}
