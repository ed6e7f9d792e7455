import { type Control, listControls, maskDigits } from '../../browser/controls/controls';
import { isFormField } from '../../browser/controls/names';
import { type FieldTexts, nextKeyFor, nextOptionOf, textFor } from '../../browser/controls/values';
import { readElement } from '../../react/element-facts';
import type { ScriptStep } from '../../report/script';
import { clip } from '../../trace/excerpts';
import { isInterleaveError } from '../../trace/interleave-error';
import { literal, targetOf } from '../code';
import { placeOfStep } from '../sim/gestures';
import type { Sim } from '../sim/sim';
import type { StepContext } from '../sim/step-context';
import { currentAddress } from './page-lines';
import { type Input, likenessOf } from './plan';

const MAX_FIELDS_TO_FILL = 30;
const MAX_NAME_IN_A_SENTENCE = 40;

export interface UserOptions {
  values: FieldTexts;
  isAvoided(name: string): boolean;
  /** If it is given, the run is written down as a script, which takes time. It names the controls that the script may assert on. */
  scriptNames?: readonly string[];
  /** Whether each step gets a query for its control, which only the hasty run's script needs. */
  findsTargets: boolean;
}

/** An input as it was made. */
export interface MadeInput {
  /** Such as `click "Save"`. */
  description: string;
  /** The name of the control, without its digits. */
  name: string;
  /** Whether the control was ticked or open, or for Back, where the user was. In another state, an input means something else. */
  state: string;
  /** The index of its first step in the script, and of its last move in the trace. */
  firstStep: number;
  move: number;
}

/** Whether a user who fills in a form would do something with this control. */
export function needsFilling({ element, action, role }: Control): boolean {
  const { value, required, validity } = element as HTMLInputElement;
  if (!isFormField(element) || role === 'combobox') return false;
  return action === 'click' ? required && validity.valueMissing : action !== 'enter' && !value;
}

function stateOf(element: Element): string {
  const { checked, selectedIndex } = element as Partial<HTMLInputElement & HTMLSelectElement>;
  return [
    checked,
    selectedIndex,
    ...['checked', 'pressed', 'expanded'].map((it) => element.getAttribute(`aria-${it}`)),
  ].join();
}

const quoted = ({ name, element }: Control): string =>
  name ? `"${clip(name, MAX_NAME_IN_A_SENTENCE)}"` : `an unnamed <${element.localName}>`;

/** Makes the inputs of a plan, as steps of `sim`. */
export class MadeUpUser {
  readonly made: MadeInput[] = [];
  /** The element of the latest input. */
  latest: Element | undefined;

  constructor(
    private readonly sim: Sim,
    private readonly context: StepContext,
    private readonly script: ScriptStep[],
    private readonly options: UserOptions,
  ) {}

  get canGoBack(): boolean {
    return this.context.run.page.tab.traverse('back').length > 0;
  }

  /** False if the control is not there. With `isExact`, no control that merely looks like it will do. */
  async make(input: Input, isExact = false): Promise<boolean> {
    if (input.gesture === 'back') {
      if (this.canGoBack) await this.record('go back', 'Back', currentAddress(), () => this.perform('back'));
      else return false;
      return true;
    }
    const controls = listControls(document, readElement);
    const control = this.find(controls, input, isExact);
    if (!control) return false;
    const [description, act] = this.gestureOn(control, input);
    this.latest = control.element;
    try {
      await this.record(description, maskDigits(control.name), stateOf(control.element), act);
      return true;
    } catch (error) {
      // A task that was due can take the control away in the moment before the input.
      if (this.context.run.failure || !isInterleaveError(error)) throw error;
      return false;
    }
  }

  private find(controls: Control[], { gesture, id, likeness }: Input, isExact: boolean): Control | undefined {
    const exact = controls.find((control) => control.id === id);
    // A button that now reads "Saving…" is still the same button.
    if (gesture === 'again') return controls.find(({ element }) => element === this.latest) ?? exact;
    return exact ?? (isExact ? undefined : controls.find((control) => likenessOf(control) === likeness));
  }

  private gestureOn(control: Control, { gesture }: Input): [description: string, act: () => Promise<void>] {
    const { element, action } = control;
    if (gesture === 'fill') return ['fill in the form', () => this.fill(control.form)];
    if (action === 'click') return [`click ${quoted(control)}`, () => this.perform('click', element)];
    if (action === 'enter')
      return [`press Enter in ${quoted(control)}`, () => this.perform('type', element, '{Enter}')];
    if (action === 'select') return [`choose in ${quoted(control)}`, () => this.choose(element)];
    const isWhole = gesture === 'use' && !(element as HTMLInputElement).value;
    const text = isWhole ? textFor(element, this.options.values) : nextKeyFor(element);
    return [`type in ${quoted(control)}`, () => this.perform('type', element, text)];
  }

  private async fill(form: Element | undefined): Promise<void> {
    const fields = listControls(document, readElement).filter(
      (it) => it.form === form && !this.options.isAvoided(it.name),
    );
    for (const field of fields.filter(needsFilling).slice(0, MAX_FIELDS_TO_FILL)) {
      // An earlier field may have filled this one, or taken it away.
      if (field.element.isConnected && needsFilling(field))
        await this.gestureOn(field, { gesture: 'use', id: field.id, likeness: '' })[1]();
    }
  }

  private async choose(select: Element): Promise<void> {
    const option = nextOptionOf(select);
    if (option) await this.perform('select', select, option.value);
  }

  private async record(description: string, name: string, state: string, act: () => Promise<void>): Promise<void> {
    const input = { description, name, state, firstStep: this.script.length, move: -1 };
    this.made.push(input);
    try {
      await act();
    } finally {
      input.move = this.sim.trace.moves.findLastIndex(({ actor }) => actor === 'user');
    }
  }

  private perform(kind: 'click' | 'type' | 'select' | 'back', element?: Element, text = ''): Promise<void> {
    const target = element && this.options.findsTargets ? targetOf(element) : undefined;
    const rest = kind === 'type' ? { text } : { args: kind === 'select' ? [literal(text)] : [] };
    this.script.push({ kind, target, ...rest, ...placeOfStep(this.context.run) });
    if (!element || kind === 'back') return this.sim.back();
    return kind === 'click' ? this.sim.click(element) : this.sim[kind](element, text);
  }
}
