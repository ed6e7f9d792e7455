import type { ScriptStep } from '../../report/script';
import { literal, responseCode } from '../code';

/** Records an explored run as the steps that make `simulate` take the same moves. `formatScript` prints them. */
export class StepLog {
  readonly steps: ScriptStep[] = [];
  /** The value for the option `yields`. */
  readonly yields: Record<number, number> = {};
  /** The value for the option `detours`. */
  readonly detours: string[] = [];
  /** The latest step that was an input. It gets a `hold` if the search interrupts it. */
  lastInput: ScriptStep | undefined;

  constructor(private readonly state: () => Partial<ScriptStep>) {}

  add(given: ScriptStep): ScriptStep {
    const step = { ...this.state(), ...given };
    this.steps.push(step);
    return step;
  }

  /** Adds a line that is not an awaited call of `sim`, such as an assertion. */
  addCode(code: string): void {
    this.add({ kind: 'code', code });
  }

  /** `reply` is the value or the error that the script gives in place of the handler's own. */
  addCall(kind: string, request?: string, reply?: unknown): void {
    const step = this.add({ kind, request, args: reply === undefined ? [] : [literal(reply)] });
    responseCode(reply)?.then(
      (code) => Object.assign(step, { args: [code] }),
      () => {},
    );
  }

  /** Marks where a step begins that cannot be written as code, such as a render of the scenario's own elements. */
  beginPlaceholder(name: string): void {
    this.add({ kind: 'placeholder', code: `// sim.${name}(…), as in the scenario` });
  }

  /** The tasks that run from here on do not belong to the placeholder. */
  endPlaceholder(): void {
    if (!this.state().manual) this.add({ kind: 'placeholder', code: '', overtakes: false });
  }

  taskRan(isReact: boolean): void {
    const last = this.steps.at(-1);
    if (!last) return;
    last.tasks = (last.tasks ?? 0) + 1;
    last.otherTasks ||= !isReact;
  }
}
