import { InterleaveError } from '../errors/interleave-error';
import type { InputTask } from '../input/user';
import { preview } from '../trace/preview';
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

  /** Waits for the moment of the input, then finds its element. */
  async function reach(name: string, locator: Locator): Promise<Element> {
    await driver.beforeInput();
    const element = locate(locator);
    need(element?.nodeType === Node.ELEMENT_NODE, name, 'an element, or a function that finds one', element);
    if (element.isConnected) return element;
    throw new InterleaveError(
      `sim.${name} got a ${preview(element)} that is not on the page. ` +
        'If a render replaced it, pass a function that finds it, such as () => screen.getByRole(…).',
    );
  }

  const gesture = (name: string, tasksFor: (element: Element) => InputTask[]) =>
    step(stage, name, async (locator: Locator) => driver.input(tasksFor(await reach(name, locator))));

  function keysOf(name: string, text: string): InputTask[][] {
    need(typeof text === 'string', name, 'the keys as a string', text);
    return user.keys(text, name === 'type').map(({ tasks }) => tasks);
  }

  async function press(keys: InputTask[][]): Promise<void> {
    for (const key of keys) {
      await driver.beforeInput();
      await driver.input(key);
    }
  }

  async function runAction<T>(label: string, action: () => T): Promise<T extends PromiseLike<unknown> ? undefined : T> {
    need(typeof label === 'string' && typeof action === 'function', 'run', 'a label and a function', [label, action]);
    await driver.beforeInput();
    let result: unknown;
    const call = (): void => {
      result = action();
    };
    await driver.task({ actor: 'script', label, run: call });
    return (isThenable(result) ? undefined : result) as T extends PromiseLike<unknown> ? undefined : T;
  }

  return {
    click: gesture('click', (element) => user.click(element)),
    dblClick: gesture('dblClick', (element) => user.click(element, 2)),
    hover: gesture('hover', (element) => user.hover(element)),
    select: step(stage, 'select', async (locator, options) => {
      await driver.input(user.select(await reach('select', locator), [options].flat()));
    }),
    type: step(stage, 'type', async (locator, text) => {
      const [first = [], ...rest] = keysOf('type', text);
      const element = await reach('type', locator);
      await driver.input(user.click(element).map((task) => ({ ...task, quiet: true })));
      if (user.isDisabled(element)) return;
      await driver.input(first);
      await press(rest);
    }),
    keyboard: step(stage, 'keyboard', (text) => press(keysOf('keyboard', text))),
    dispatch: step(stage, 'dispatch', async (locator, given) => {
      const event = typeof given === 'string' ? new Event(given, { bubbles: true, cancelable: true }) : given;
      need(typeof event?.type === 'string', 'dispatch', 'an Event or the name of one', given);
      await driver.beforeInput();
      const target = locate(locator);
      need(typeof target?.dispatchEvent === 'function', 'dispatch', 'an event target', target);
      await driver.input(user.dispatch(target, event));
    }),
    run: step(stage, 'run', runAction),
  };
}
