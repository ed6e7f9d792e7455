import type { InputTask, KeyInput } from '../../browser/input/user';
import { InterleaveError } from '../../trace/interleave-error';
import { preview } from '../../trace/preview';
import { eventCode, literal, queryFor } from '../code';
import { isThenable, need, type Stage, step } from './stage';

/** An element, or a function that finds it at the moment of the input. */
export type Locator<T = Element> = T | (() => T | null | undefined);

export interface InputSteps {
  click(element: Locator): Promise<void>;
  dblClick(element: Locator): Promise<void>;
  hover(element: Locator): Promise<void>;
  /** Chooses options by value, by text or as elements. */
  select(element: Locator, options: string | Element | (string | Element)[]): Promise<void>;
  /** Clicks the element, then presses the keys. */
  type(element: Locator, text: string): Promise<void>;
  /** Presses keys, in user-event's syntax, into whatever has the focus. */
  keyboard(text: string): Promise<void>;
  /** Fires an event as the browser itself would. A string stands for a plain event of that type that bubbles. */
  dispatch(target: Locator<EventTarget>, event: Event | string): Promise<void>;
  /** Runs `action` as a task of its own. It does not wait for a promise that `action` returns. */
  run<T>(label: string, action: () => T): Promise<T extends PromiseLike<unknown> ? undefined : T>;
}

function locate<T extends EventTarget>(locator: Locator<T>): T | null | undefined {
  return typeof locator === 'function' ? locator() : locator;
}

export function inputSteps(stage: Stage): InputSteps {
  const { run, driver } = stage;
  const { user } = run.page;

  /** Waits for the moment of an input. The result makes it, given its tasks and the arguments that a fixed script would pass. */
  async function moment(name: string): Promise<(tasks: InputTask[], code: () => string[]) => Promise<void>> {
    const overtakes = await driver.inputs.moment(name);
    return (tasks, code) => {
      driver.mover.transcript?.add(`await sim.${name}(${code().join(', ')});`, overtakes);
      return driver.inputs.make(tasks);
    };
  }

  /** What the user would see cannot be used is no place to click: an explored run skips the schedule. */
  function reach<T>(name: string, locator: Locator, use: (element: Element) => T): T {
    try {
      const element = locate(locator);
      need(element?.nodeType === Node.ELEMENT_NODE, name, 'an element, or a function that finds one', element);
      if (!element.isConnected) {
        throw new InterleaveError(
          `sim.${name} got a ${preview(element)} that is not on the page. ` +
            'If a render replaced it, pass a function that finds it, such as () => screen.getByRole(…).',
        );
      }
      if (driver.chooser && name !== 'hover' && user.isDisabled(element)) {
        throw new InterleaveError(`sim.${name} got a ${preview(element)} that is disabled.`);
      }
      return use(element);
    } catch (error) {
      return driver.cannotGoOn(error as Error);
    }
  }

  async function point(
    name: string,
    locator: Locator,
    tasksFor: (element: Element) => InputTask[],
    ...rest: unknown[]
  ): Promise<Element> {
    const make = await moment(name);
    const [element, tasks] = reach(name, locator, (found) => [found, tasksFor(found)] as const);
    await make(tasks, () => [queryFor(element), ...rest.map(literal)]);
    return element;
  }

  const gesture = (name: string, tasksFor: (element: Element) => InputTask[]) =>
    step(stage, name, async (locator: Locator) => void (await point(name, locator, tasksFor)));

  function keysOf(name: string, text: string): KeyInput[] {
    need(typeof text === 'string', name, 'the keys as a string', text);
    return user.keys(text, name === 'type');
  }

  async function press(keys: KeyInput[], field?: Locator): Promise<void> {
    for (const { text, tasks } of keys) {
      const make = await moment('keyboard');
      if (field && driver.chooser) reach('type', field, () => {});
      await make(tasks, () => [literal(text)]);
    }
  }

  async function type(locator: Locator, text: string): Promise<void> {
    const keys = keysOf('type', text);
    // The click and the first key are one input, unless that key stays down.
    const first = keys[0]?.text.endsWith('>}') ? undefined : keys.shift();
    let disabled = false;
    const clickAndKey = (element: Element): InputTask[] => {
      disabled = user.isDisabled(element);
      return [
        ...user.click(element).map((task) => ({ ...task, quiet: true })),
        ...(disabled ? [] : (first?.tasks ?? [])),
      ];
    };
    const field = await point('type', locator, clickAndKey, first?.text ?? '');
    // Keys such as Tab and Enter may leave the field on purpose.
    if (!disabled) await press(keys, /[{[\n\t]/.test(text) ? undefined : field);
  }

  async function runAction<T>(label: string, action: () => T): Promise<T extends PromiseLike<unknown> ? undefined : T> {
    need(typeof label === 'string' && typeof action === 'function', 'run', 'a label and a function', [label, action]);
    const make = await moment('run');
    let result: unknown;
    const call = (): void => {
      result = action();
    };
    await make([{ actor: 'script', label, run: () => run.world.loop.callback(call) }], () => [
      literal(label),
      String(action),
    ]);
    return (isThenable(result) ? undefined : result) as T extends PromiseLike<unknown> ? undefined : T;
  }

  return {
    click: gesture('click', (element) => user.click(element)),
    dblClick: gesture('dblClick', (element) => user.click(element, 2)),
    hover: gesture('hover', (element) => user.hover(element)),
    select: step(stage, 'select', async (locator, options) => {
      const choices = [options].flat();
      const names = choices.map((choice) => (typeof choice === 'string' ? choice : choice?.textContent?.trim()));
      await point('select', locator, (element) => user.select(element, choices), names);
    }),
    type: step(stage, 'type', type),
    keyboard: step(stage, 'keyboard', (text) => press(keysOf('keyboard', text))),
    dispatch: step(stage, 'dispatch', async (locator, given) => {
      const event = typeof given === 'string' ? new Event(given, { bubbles: true, cancelable: true }) : given;
      need(typeof event?.type === 'string', 'dispatch', 'an Event or the name of one', given);
      const make = await moment('dispatch');
      try {
        const target = locate(locator);
        need(typeof target?.dispatchEvent === 'function', 'dispatch', 'an event target', target);
        return make(user.dispatch(target, event), () => [queryFor(target), eventCode(event)]);
      } catch (error) {
        return driver.cannotGoOn(error as Error);
      }
    }),
    run: step(stage, 'run', runAction),
  };
}
