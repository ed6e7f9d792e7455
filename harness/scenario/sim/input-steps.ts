import type { InputTask, KeyInput } from '../../browser/input/user';
import { InterleaveError } from '../../trace/interleave-error';
import { eventCode, literal, targetOf } from '../code';
import { hintIfDisabled } from './disabled-hint';
import { type HoldOptions, moment, momentWith, point, usable } from './gestures';
import { type Locator, locate } from './reach';
import { isThenable, need, type StepContext, step } from './step-context';

type UnlessPromise<T> = T extends PromiseLike<unknown> ? undefined : T;

export interface InputSteps {
  click(element: Locator, options?: HoldOptions): Promise<void>;
  dblClick(element: Locator, options?: HoldOptions): Promise<void>;
  hover(element: Locator): Promise<void>;
  /** Chooses options by value, by text or as elements. */
  select(element: Locator, options: string | Element | (string | Element)[], hold?: HoldOptions): Promise<void>;
  /** Clicks the element, then presses the keys. */
  type(element: Locator, text: string, options?: HoldOptions): Promise<void>;
  /** Presses keys, in user-event's syntax, into whatever has the focus. */
  keyboard(text: string, options?: HoldOptions): Promise<void>;
  /** Makes the rest of an input that was made with `hold`. */
  release(): Promise<void>;
  /** Fires an event as the browser itself would. A string stands for a plain event of that type that bubbles. */
  dispatch(target: Locator<EventTarget>, event: Event | string): Promise<void>;
  /** Runs `action` as a task of its own. It does not wait for a promise that `action` returns. */
  run<T>(label: string, action: () => T): Promise<UnlessPromise<T>>;
}

export function inputSteps(context: StepContext): InputSteps {
  const { run, driver } = context;
  const { user } = run.page;

  /** The field of the latest `sim.type`. A report's script types its further keys with `sim.keyboard`. */
  let lastField: Element | undefined;

  const gesture = (name: string, tasksFor: (element: Element) => InputTask[]) =>
    step(context, name, async (locator: Locator, options?: HoldOptions) => {
      await point(context, name, locator, tasksFor, options);
    });

  function keysOf(name: string, text: string): KeyInput[] {
    need(typeof text === 'string', name, 'the keys as a string', text);
    return user.keys(text, name === 'type');
  }

  /** `options` are for the last key. */
  async function press(keys: KeyInput[], options?: HoldOptions, field?: Element): Promise<void> {
    for (const [index, { text, tasks }] of keys.entries()) {
      const own = index === keys.length - 1 ? options : undefined;
      const [, make] =
        field && (driver.chooser || (driver.inputs.isLenient && user.isDisabled(field)))
          ? await momentWith(context, 'keyboard', field, (enabled) => usable(context, 'type', field, enabled), own)
          : [undefined, await moment(context, 'keyboard', own)];
      await make(tasks, () => ({ text }));
    }
  }

  async function type(locator: Locator, text: string, options?: HoldOptions): Promise<void> {
    const keys = keysOf('type', text);
    // The click and the first key are one input, unless that key stays down.
    const first = keys[0]?.text.endsWith('>}') ? undefined : keys.shift();
    let disabled = false;
    const clickAndKey = (element: Element): InputTask[] => {
      disabled = user.isDisabled(element);
      const click = user.click(element).map((task) => ({ ...task, quiet: true, gap: undefined }));
      return [...click, ...(disabled ? [] : (first?.tasks ?? []))];
    };
    const field = await point(context, 'type', locator, clickAndKey, keys.length > 0 ? {} : options, {
      text: first?.text ?? '',
    });
    lastField = field;
    // Keys such as Tab and Enter may leave the field on purpose.
    if (!disabled) await press(keys, options, /[{[\n\t]/.test(text) ? undefined : field);
  }

  async function runAction<T>(label: string, action: () => T): Promise<UnlessPromise<T>> {
    need(typeof label === 'string' && typeof action === 'function', 'run', 'a label and a function', [label, action]);
    const make = await moment(context, 'run');
    let result: unknown;
    const call = (): void => {
      result = action();
    };
    await make([{ actor: 'script', label, run: () => run.world.loop.callback(call) }], () => ({
      text: label,
      args: [String(action)],
    }));
    return (isThenable(result) ? undefined : result) as UnlessPromise<T>;
  }

  return {
    click: gesture('click', (element) => user.click(element)),
    dblClick: gesture('dblClick', (element) => user.click(element, 2)),
    hover: gesture('hover', (element) => user.hover(element)),
    select: step(context, 'select', async (locator, options, hold) => {
      const choices = [options].flat();
      const names = choices.map((choice) => (typeof choice === 'string' ? choice : choice?.textContent?.trim()));
      await point(context, 'select', locator, (element) => user.select(element, choices), hold, {
        args: [literal(names)],
      });
    }),
    type: step(context, 'type', type),
    keyboard: step(context, 'keyboard', (text, options) => {
      const field = driver.inputs.isLenient && !driver.chooser && lastField?.isConnected ? lastField : undefined;
      return press(keysOf('keyboard', text), options, field);
    }),
    dispatch: step(context, 'dispatch', async (locator, given) => {
      const event = typeof given === 'string' ? new Event(given, { bubbles: true, cancelable: true }) : given;
      need(typeof event?.type === 'string', 'dispatch', 'an Event or the name of one', given);
      const find = (): EventTarget => {
        const found = locate(locator);
        need(typeof found?.dispatchEvent === 'function', 'dispatch', 'an event target', found);
        return found;
      };
      const [target, make] = await momentWith(context, 'dispatch', locator, find);
      if (event.type === 'click') hintIfDisabled(run, 'sim.dispatch', target);
      await make(user.dispatch(target, event), () => ({ target: targetOf(target), args: [eventCode(event)] }));
    }),
    release: step(context, 'release', () => {
      if (!driver.inputs.held) {
        throw new InterleaveError(
          'sim.release found no input held. Start one with sim.click(element, { hold: true }).',
        );
      }
      driver.mover.note('release');
      return driver.inputs.release();
    }),
    run: step(context, 'run', runAction),
  };
}
