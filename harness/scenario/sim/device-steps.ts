import type { InputTask } from '../../browser/input/user';
import { literal } from '../code';
import { type HoldOptions, moment, point } from './gestures';
import type { Locator } from './reach';
import { need, type StepContext, step } from './step-context';

export interface ComposeOptions extends HoldOptions {
  /** With `false`, the composition stays open, and a later call goes on with it. */
  confirm?: boolean;
}

export interface DeviceSteps {
  /** A finger's pointer and touch events, then the mouse events and the click. */
  tap(element: Locator, options?: HoldOptions): Promise<void>;
  /** An input method shows each text in turn, and Enter confirms the last. The element is clicked unless it has the focus. */
  compose(element: Locator, texts: readonly string[], options?: ComposeOptions): Promise<void>;
}

export function deviceSteps(context: StepContext): DeviceSteps {
  const { user } = context.run.page;

  async function compose(locator: Locator, texts: readonly string[], options: ComposeOptions = {}): Promise<void> {
    const areTexts = Array.isArray(texts) && texts.every((text) => typeof text === 'string' && text !== '');
    const hasText = areTexts && (texts.length > 0 || user.inputMethod.shown !== undefined);
    need(hasText, 'compose', "the texts that the input method shows, such as ['に', 'にほ', '日本']", texts);
    const { confirm = true, ...hold } = options;
    // Each key is an input of its own. The later ones go to whatever has the focus.
    const keys = [...texts, ...(confirm ? [undefined] : [])];
    for (const [index, text] of keys.entries()) {
      const own = index === keys.length - 1 ? hold : undefined;
      const args = text === undefined ? ['[]'] : [literal([text]), '{ confirm: false }'];
      if (index === 0) await point(context, 'compose', locator, (element) => firstKey(element, text), own, { args });
      else
        await (await moment(context, 'compose', own))(user.compose(text), () => ({
          target: { args: 'document.activeElement' },
          args,
        }));
    }
  }

  function firstKey(element: Element, text: string | undefined): InputTask[] {
    const click = element === document.activeElement ? [] : user.click(element);
    const quiet = click.map((task) => ({ ...task, quiet: true }));
    return user.isDisabled(element) ? quiet : [...quiet, ...user.compose(text)];
  }

  return {
    tap: step(context, 'tap', async (locator, options) => {
      await point(context, 'tap', locator, (element) => user.tap(element), options);
    }),
    compose: step(context, 'compose', compose),
  };
}
