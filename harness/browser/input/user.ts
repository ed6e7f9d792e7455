import { isDisabled } from '@testing-library/user-event/dist/cjs/utils/misc/isDisabled.js';
import { InterleaveError } from '../../trace/interleave-error';
import type { TaskSpec } from '../loop/event-loop';
import type { World } from '../loop/world';
import { type BrowserWindow, dispatchTrusted, implOf } from '../window/jsdom-internals';
import { isShown } from '../window/visibility';
import { describeElement, eventMove } from './describe';
import { Device } from './device';
import { chooseFiles, isFileInput, takeOpenedChooser } from './file-chooser';
import { Finger } from './finger';
import { InputMethod } from './input-method';
import { announceChange, chooseOption } from './key-actions';
import { parseKeys, type Stroke, spell } from './key-syntax';
import { Mouse } from './mouse';
import { MOUSE_ID } from './pointer-capture';
import { announcingSelection } from './selection';

/** One task of a user's input, such as the press or the release of a button. */
export interface InputTask extends TaskSpec {
  /** A press or a release, after which Chromium renders before it runs other tasks. */
  discrete?: boolean;
  /**
   * Says that the user pauses after this task for long enough that a reply or a timer can come. After a `key`, that
   * matters only if the app listens for `keyup`.
   */
  gap?: 'button' | 'key';
  /** The browser sends the next task right after this one, with no frame between them. */
  leadsOn?: boolean;
}

export interface KeyInput {
  /** The key in the syntax of `sim.keyboard`. */
  text: string;
  tasks: InputTask[];
}

export type OptionChoice = string | Element;

/** Turns gestures into the tasks that a browser would run for them. It runs none of them itself. */
export class User {
  readonly device: Device;
  readonly inputMethod: InputMethod;
  readonly isDisabled = (element: Element): boolean => isDisabled(element);
  private readonly mouse: Mouse;
  private lastPointerId = MOUSE_ID;

  constructor(
    private readonly window: BrowserWindow,
    private readonly world: World,
    private readonly fail: (error: unknown) => void,
  ) {
    this.device = new Device(window);
    this.mouse = new Mouse(this.device, world);
    this.inputMethod = new InputMethod(this.device);
  }

  hover(element: Element, quiet = false): InputTask[] {
    const hit = this.mouse.hitBy(element);
    const run = (): void => this.mouse.moveTo(hit);
    const name = describeElement(element);
    return [{ actor: 'user', label: `hover ${name}`, clause: `the user hovered ${name}`, quiet, run }];
  }

  click(element: Element, count = 1): InputTask[] {
    const name = describeElement(element);
    const gap = 'button' as const;
    const clicks = Array.from({ length: count }, () => [
      { ...this.discrete(`press ${name}`, () => this.mouse.press()), gap },
      { ...this.discrete(`click ${name}`, () => this.mouse.release(), `clicked ${name}`), gap },
    ]);
    return [...this.hover(element, true), ...clicks.flat()];
  }

  tap(element: Element): InputTask[] {
    const name = describeElement(element);
    const finger = new Finger(this.device, this.mouse, this.mouse.hitBy(element), ++this.lastPointerId);
    return [
      { ...this.discrete(`touch ${name}`, () => finger.press()), gap: 'button' },
      {
        ...this.discrete(`lift from ${name}`, () => finger.lift()),
        discrete: false,
        gap: 'button',
        leadsOn: true,
      },
      this.discrete(`tap ${name}`, () => finger.click(), `tapped ${name}`),
    ];
  }

  /** One key of an input method: it shows `text`, or with none, Enter confirms what is shown. */
  compose(text?: string): InputTask[] {
    const { inputMethod } = this;
    const quoted = JSON.stringify(text);
    const [key, label, did] =
      text === undefined
        ? (['Enter', 'confirm with Enter', 'confirmed with Enter'] as const)
        : (['Process', `compose ${quoted}`, `composed ${quoted}`] as const);
    const { loop, detours } = this.world;
    const write = (): void => (text === undefined ? inputMethod.confirm() : inputMethod.show(text));
    // Chromium sends the text in a separate message after the key, which usually runs ahead of other tasks.
    let isLate = false;
    const down = (): void => {
      inputMethod.key('keydown', key);
      const told = "a timer fired before the input method's text";
      isLate = loop.ready.some(({ actor }) => actor === 'timers') && detours.take('text is late', told, 'timers');
      if (!isLate) write();
    };
    return [
      { ...this.discrete(label, down, did), gap: 'key' },
      { ...this.discrete(`text of ${key}`, () => void (isLate && write())), discrete: false },
      this.discrete(`release ${key}`, () => inputMethod.key('keyup', key)),
    ];
  }

  /** One input for each key. With `releaseAll`, keys that the text leaves pressed come up at its end. */
  keys(text: string, releaseAll: boolean): KeyInput[] {
    const strokes = parseKeys(text);
    const lastOfEachKey = new Map(strokes.map((stroke) => [stroke.key, stroke]));
    const held = releaseAll ? [...lastOfEachKey.values()].filter((stroke) => !stroke.release) : [];
    return [...strokes, ...held.map((stroke) => ({ ...stroke, presses: 0, release: true }))].map((stroke) => ({
      text: spell(stroke),
      tasks: this.stroke(stroke),
    }));
  }

  select(element: Element, choices: OptionChoice[]): InputTask[] {
    const options = choices.map((choice) => findOption(element, choice));
    if (element.localName !== 'select') return options.flatMap((option) => this.click(option));
    const select = element as HTMLSelectElement;
    if (!select.multiple && options.length !== 1) {
      throw new InterleaveError(`${describeElement(select)} holds one choice, but sim.select got ${options.length}.`);
    }
    const { fire } = this.device;
    const choose = (option: HTMLOptionElement): InputTask =>
      this.discrete(
        `select ${describeElement(option)}`,
        () => {
          if (isDisabled(option)) return;
          if (select.multiple) {
            option.selected = true;
            announceChange(fire, select);
          } else chooseOption(fire, select, option);
          fire(select.multiple ? option : select, 'click');
        },
        `selected ${describeElement(option)}`,
      );
    return [...this.click(select), ...(options as HTMLOptionElement[]).map(choose)];
  }

  /** A click that opens a file chooser, and then the choice of the files. */
  upload(element: Element, files: readonly File[]): InputTask[] {
    const { window } = this;
    const isHiddenInput = isFileInput(element) && !isShown(element);
    // No user can click a hidden input. The app's own button calls its `click`, which this stands for.
    const clickByScript = (): void => this.world.loop.callback(() => (element as HTMLElement).click());
    const open = isHiddenInput
      ? [this.discrete(`click ${describeElement(element)}`, clickByScript)]
      : this.click(element);
    takeOpenedChooser();
    const names = files.map(({ name }) => JSON.stringify(name)).join(', ') || 'no file';
    const choose = async (): Promise<void> => {
      const input = takeOpenedChooser();
      if (input) return chooseFiles(window, input, files);
      // A disabled input, or a listener that calls `preventDefault`, keeps the chooser shut.
      if (isFileInput(element.closest('label')?.control ?? element) || isDisabled(element)) return;
      throw new InterleaveError(
        `sim.upload clicked ${describeElement(element)}, and no file chooser opened. ` +
          'Give it an <input type="file">, its label, or a control that clicks such an input.',
      );
    };
    return [...open, this.discrete(`choose ${names}`, choose, `chose ${names}`)];
  }

  dispatch(target: EventTarget, event: Event): InputTask[] {
    const isNative = implOf(target) && implOf(event);
    const run = (): void => void (isNative ? dispatchTrusted(target, event) : target.dispatchEvent(event));
    return [{ ...eventMove(target, event), run }];
  }

  private stroke({ presses, release, ...key }: Stroke): InputTask[] {
    const { userEvent } = this.device;
    const { keyboard } = userEvent.system;
    const name = key.key.length === 1 ? JSON.stringify(key.key) : key.key;
    const down = (_: unknown, index: number): InputTask => ({
      ...this.discrete(`type ${name}`, () => keyboard.keydown(userEvent, key, index > 0), `typed ${name}`),
      // Space clicks when it comes up.
      gap:
        key.key === ' ' && this.window.document.activeElement?.matches('button, [type=checkbox], [type=radio]')
          ? 'button'
          : 'key',
    });
    const up = this.discrete(`release ${name}`, () => keyboard.keyup(userEvent, key));
    return [...Array.from({ length: presses }, down), ...(release ? [up] : [])];
  }

  /**
   * `did` says what the user did, such as `clicked "Save"`. A task without it is quiet. user-event's actions are `async`
   * but never wait, so all their events fall within the task.
   */
  private discrete(label: string, action: () => Promise<void> | void, did?: string): InputTask {
    const run = (): void => void announcingSelection(this.window, this.world.loop, action)?.catch(this.fail);
    return { actor: 'user', label, clause: did && `the user ${did}`, quiet: !did, discrete: true, run };
  }
}

function findOption(list: Element, choice: OptionChoice): Element {
  const options = [...list.querySelectorAll<HTMLOptionElement>('option, [role="option"]')];
  const found =
    options.find((option) => option === choice || option.value === choice) ??
    options.find((option) => option.textContent?.trim() === choice);
  if (found) return found;
  const wanted = typeof choice === 'string' ? JSON.stringify(choice) : describeElement(choice);
  const offered = options.map(describeElement).join(', ') || 'none';
  throw new InterleaveError(`${describeElement(list)} has no option ${wanted}. Its options: ${offered}.`);
}
