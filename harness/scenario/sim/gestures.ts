import type { InputTask } from '../../browser/input/user';
import { InterleaveError } from '../../trace/interleave-error';
import { preview } from '../../trace/preview';
import { literal, queryFor } from '../code';
import { assertStillThere, type Locator, locate, reach } from './reach';
import { need, type StepContext } from './step-context';

export interface HoldOptions {
  /** Stops after the first press, or after this many presses and releases, until `sim.release()`. */
  hold?: boolean | number;
}

/** Makes an input, given its tasks and the arguments, as code, that a fixed script would pass. */
export type MakeInput = (tasks: InputTask[], code: () => string[], onInterrupted?: () => void) => Promise<void>;

function maker({ driver }: StepContext, name: string, overtakes: boolean, { hold }: HoldOptions): MakeInput {
  return (tasks, code, onInterrupted) => {
    const strokes = Number(hold ?? 0) || undefined;
    driver.mover.stepLog?.addInput(name, code(), overtakes, strokes);
    return driver.inputs.make(tasks, strokes, onInterrupted);
  };
}

function assertHandIsFree({ driver }: StepContext, name: string, options: HoldOptions): void {
  const { hold = 0, ...rest } = Object(options) as HoldOptions;
  const isValid = typeof options === 'object' && Object.keys(rest).length === 0 && Number.isInteger(Number(hold));
  need(isValid && Number(hold) >= 0, name, 'no option but hold, with true or a count', options);
  if (hold && driver.inputs.isHeld) {
    throw new InterleaveError(`sim.${name} cannot hold a second input. Call sim.release() first.`);
  }
}

/** Waits for the moment of an input that needs no element. The result makes it. */
export async function moment(context: StepContext, name: string, options: HoldOptions = {}): Promise<MakeInput> {
  assertHandIsFree(context, name, options);
  return maker(context, name, await context.driver.inputs.moment(name), options);
}

/** Waits for the moment of an input at which `find` does not throw. Gives what that returns, and what makes the input. */
export async function momentWith<T>(
  context: StepContext,
  name: string,
  locator: Locator<EventTarget>,
  find: () => T,
  options: HoldOptions = {},
): Promise<[T, MakeInput]> {
  assertHandIsFree(context, name, options);
  const [found, overtakes] = await reach(context, locator, find, await context.driver.inputs.moment(name));
  return [found, maker(context, name, overtakes, options)];
}

/** The element, if the user could use it. In a search, one that is disabled is no place to click. */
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
    throw new InterleaveError(`sim.${name} got a ${preview(element)} that is disabled.`);
  }
  return element;
}

/** Makes an input on an element, and resolves to that. `rest` is what a fixed script passes after it. */
export async function point(
  context: StepContext,
  name: string,
  locator: Locator,
  tasksFor: (element: Element) => InputTask[],
  rest: unknown[] = [],
  options?: HoldOptions,
): Promise<Element> {
  const find = (): [Element, InputTask[]] => {
    const found = usable(context, name, locator);
    return [found, tasksFor(found)];
  };
  const [[element, tasks], make] = await momentWith(context, name, locator, find, options);
  const code = (): string[] => [queryFor(element), ...rest.map(literal)];
  await make(tasks, code, () => assertStillThere(context, element));
  return element;
}
