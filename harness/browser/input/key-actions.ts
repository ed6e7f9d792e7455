import { isDisabled } from '@testing-library/user-event/dist/cjs/utils/misc/isDisabled.js';
import { topModal } from '../window/dialog';
import type { Init } from './events';
import { editNatively, endEdit } from './fields';
import { pressTab } from './focus';

export type Fire = (target: EventTarget, type: string, init?: Init) => boolean;
export type Action = () => void;

const TEXT_TYPES = /^(text|search|url|tel|email|password|number|date|datetime-local|time)$/;
const BUTTON_TYPES = /^(button|submit|reset|image|file|color)$/;
const ARROWS: Record<string, number> = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1 };

export function announceChange(fire: Fire, element: Element): void {
  fire(element, 'input');
  fire(element, 'change');
}

export function chooseOption(fire: Fire, select: HTMLSelectElement, option: HTMLOptionElement | undefined): void {
  if (!option || option.selected) return;
  option.selected = true;
  announceChange(fire, select);
}

function submitImplicitly(fire: Fire, { form }: HTMLInputElement): void {
  if (!form) return;
  const controls = [...form.elements] as HTMLInputElement[];
  const button = controls.find((control) => control.type === 'submit');
  const blocking = controls.filter((control) => control.localName === 'input' && TEXT_TYPES.test(control.type));
  if (button && !isDisabled(button)) fire(button, 'click');
  else if (!button && blocking.length <= 1) form.requestSubmit();
}

function stepValue(fire: Fire, input: HTMLInputElement, direction: number): void {
  if (input.readOnly || (input.type === 'number' && !fire(input, 'beforeinput', { inputType: 'insertText' }))) return;
  const before = input.value;
  editNatively(input, () => {
    if (input.step === 'any') input.value = String(Number(before) + direction);
    else if (direction > 0) input.stepUp();
    else input.stepDown();
  });
  endEdit(input);
  if (input.value !== before) announceChange(fire, input);
}

function inputAction(fire: Fire, input: HTMLInputElement, { type, key }: KeyboardEvent): Action | undefined {
  const steps = input.type === 'range' || (input.type === 'number' && /Up|Down/.test(key));
  const direction = ARROWS[key];
  if (type === 'keydown' && steps && direction) return () => stepValue(fire, input, direction);
  if (type !== 'keypress' || key !== 'Enter' || BUTTON_TYPES.test(input.type)) return undefined;
  return () => {
    if (TEXT_TYPES.test(input.type) && !input.readOnly) fire(input, 'beforeinput', { inputType: 'insertLineBreak' });
    if (endEdit(input)) fire(input, 'change');
    submitImplicitly(fire, input);
  };
}

function selectAction(fire: Fire, select: HTMLSelectElement, { type, key }: KeyboardEvent): Action | undefined {
  const enabled = [...select.options].filter((option) => !isDisabled(option));
  const later = enabled.filter((option) => option.index > select.selectedIndex);
  const earlier = enabled.filter((option) => option.index < select.selectedIndex);
  const byKey: Record<string, HTMLOptionElement | undefined> = {
    ArrowDown: later[0],
    ArrowRight: later[0],
    ArrowUp: earlier.at(-1),
    ArrowLeft: earlier.at(-1),
    Home: enabled[0],
    End: enabled.at(-1),
  };
  const typed = [...later, ...earlier].find((option) => option.text[0]?.toLowerCase() === key.toLowerCase());
  const option = { keydown: byKey[key], keypress: typed }[type];
  return option && !select.multiple ? () => chooseOption(fire, select, option) : undefined;
}

/** What Chromium does for a key where user-event does something else or nothing. */
export function keyAction(fire: Fire, target: Element, event: KeyboardEvent): Action | undefined {
  const click = (): void => void fire(target, 'click');
  const is = (type: string, key: string): boolean => event.type === type && event.key === key;
  if (is('keydown', 'Tab')) return () => pressTab(event.shiftKey);
  if (is('keydown', 'Escape') && topModal()) return () => topModal()?.requestClose();
  switch (target.localName) {
    case 'input':
      return inputAction(fire, target as HTMLInputElement, event);
    case 'select':
      return selectAction(fire, target as HTMLSelectElement, event);
    case 'summary':
      return is('keypress', 'Enter') || is('keyup', ' ') ? click : undefined;
    default:
      return undefined;
  }
}
