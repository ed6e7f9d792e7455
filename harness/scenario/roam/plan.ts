import { type Control, maskDigits } from '../../browser/controls/controls';
import { shortHash } from '../../trace/short-hash';

/**
 * What the user does with a control. `use` is its own action, such as a click or a whole text. `key` types one more key,
 * `fill` fills in the form that the field belongs to, and `again` repeats the input before it. `back` needs no control.
 * Tokens store the index in this list, so new gestures go at its end.
 */
export const GESTURES = ['use', 'key', 'fill', 'again', 'back'] as const;
export type Gesture = (typeof GESTURES)[number];

/** One input, in a form that holds from run to run. */
export interface Input {
  gesture: Gesture;
  /** The `id` of the control. */
  id: string;
  /** Finds a control of the same role and name if the id is gone, as it is when a row's key holds the time. */
  likeness: string;
}

/** How a hasty user leaves the patient user's course, after the last of a plan's inputs. */
export interface Haste {
  /** The requests that are slow, counted from the first that the last input led to. With none, `second` beats a timer. */
  slow: number[];
  /** The input that comes before their replies. Without it, only other replies pass them. */
  second?: Input;
  /** Whether the slow replies also come after those that `second` leads to. */
  isReordered: boolean;
}

/** All that the made-up user does in one run. Before each of `inputs`, the user waits for the app to come to rest. */
export interface UserPlan {
  inputs: Input[];
  haste?: Haste;
  /** The patient twin of a hasty user makes this input last, after waiting. */
  patientSecond?: Input;
  /** The user starts later, and other random numbers are drawn. What then differs on the page owes nothing to the order. */
  isShifted?: boolean;
}

export type HastyPlan = UserPlan & { haste: Haste };

export const likenessOf = ({ action, role, name }: Pick<Control, 'action' | 'role' | 'name'>): string =>
  shortHash(action, role, maskDigits(name)).slice(-3);

export const inputOn = (control: Omit<Control, 'element' | 'form'>, gesture: Gesture = 'use'): Input => ({
  gesture,
  id: control.id,
  likeness: likenessOf(control),
});

export const BACK: Input = { gesture: 'back', id: '0', likeness: '0' };
