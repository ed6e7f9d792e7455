import { MAX_OF_A_KIND, maskDigits } from '../../browser/controls/controls';
import { groupBy } from '../../trace/group-by';
import { shapeOf } from './calls';
import { CLOSES, SIGNS_OUT } from './control-words';
import type { Observation, SeenControl } from './observation';
import { type Input, inputOn } from './plan';

const MAX_DEPTH = 10;
/** How many of a long list's rows are tried: a second one only if the first did nothing. */
const ROWS_TO_TRY = 2;

export const SIGNED_OUT_COST = 2.5;

/** A control that the crawl has yet to try, and the inputs that lead to it and use it. */
export interface CrawlStep {
  inputs: Input[];
  control: SeenControl;
  /** The address at which the control was found. */
  address: string;
  /** Lower goes first. Pairs are ranked on the same scale. */
  rank: number;
  /** The user has signed out on the way here, so little of the app is left to find. */
  isSignedOut: boolean;
  /** A like control, to try if this one does nothing, as the link to the current page does. */
  substitute?: SeenControl;
}

/** What the patient user's input on a control did. */
export interface Consequence {
  endpoints: string[];
  changesTheServer: boolean;
  /** It changed the address, or took most of the page away. */
  leaves: boolean;
}

/** The same for the controls of a kind that probably do the same, such as the links `/posts/1` and `/posts/2`. */
export const variantOf = ({ kind, name, href }: SeenControl): string =>
  `${kind} ${href && href !== '#' ? shapeOf(href) : maskDigits(name)}`;

const kindsOf = (controls: SeenControl[]): string => [...new Set(controls.map(({ kind }) => kind))].sort().join();

/** Decides which controls the patient user tries: each once, nearest first, and a form's buttons again once it is filled in. */
export class Crawl {
  private readonly queue: CrawlStep[] = [];
  private readonly queued = new Set<string>();
  private readonly variantCounts = new Map<string, number>();
  private readonly states = new Set<string>();

  constructor(private readonly isAvoided: (name: string) => boolean) {}

  get left(): number {
    return this.queue.length;
  }

  get next(): CrawlStep | undefined {
    return this.queue.reduce<CrawlStep | undefined>(
      (best, step) => (best && best.rank <= step.rank ? best : step),
      undefined,
    );
  }

  /** Takes a step off the queue. */
  begin(step: CrawlStep): void {
    this.queue.splice(this.queue.indexOf(step), 1);
  }

  /** Queues what is new on the page that `step` led to. With no step, that is the first page. */
  note(step: CrawlStep | undefined, { controls, page }: Observation, didNothing: boolean): void {
    const inputs = step?.inputs ?? [];
    const address = page[0]?.text ?? '';
    if (step?.substitute && didNothing) {
      const { substitute: control } = step;
      this.queue.push({ ...step, control, inputs: inputs.with(-1, inputOn(control)), substitute: undefined });
    }
    if (inputs.length >= MAX_DEPTH) return;
    const isSignedOut = step !== undefined && (step.isSignedOut || SIGNS_OUT.test(step.control.name));
    const add = (key: string, control: SeenControl, extra: number, more?: Partial<CrawlStep>): void => {
      if (this.queued.has(key)) return;
      this.queued.add(key);
      const rank = 1 + inputs.length * 0.15 + extra + (isSignedOut ? SIGNED_OUT_COST : 0);
      this.queue.push({ inputs: [...inputs, inputOn(control)], control, address, rank, isSignedOut, ...more });
    };
    const allowed = controls.filter(({ name }) => !this.isAvoided(name));
    for (const like of groupBy(allowed, ({ kind }) => kind).values()) {
      const tried = like.length < MAX_OF_A_KIND ? like : like.slice(0, ROWS_TO_TRY);
      for (const [variant, [control, substitute]] of groupBy(tried, variantOf)) {
        const extra = this.extraRank(control as SeenControl, variant);
        if (extra !== undefined) add(this.keyOf(control as SeenControl), control as SeenControl, extra, { substitute });
      }
    }
    for (const control of allowed) {
      const { form, needsFilling } = control;
      if (!form || !needsFilling || form.emptyFields < 2) continue;
      add(`fill ${form.kind} ${form.hasTicks}`, control, -0.5, { inputs: [...inputs, inputOn(control, 'fill')] });
    }
    // The "Next" of a wizard is one control, which does something else on each page.
    const state = kindsOf(controls);
    const again = allowed.find(({ isLatest, action, href }) => isLatest && action === 'click' && !href);
    if (again && !this.states.has(state)) add(`again ${state}`, again, 3);
    this.states.add(state);
  }

  private keyOf(control: SeenControl): string {
    const { form, submits, href, action } = control;
    const dependsOnForm = form && (submits || (control.role === 'button' && !form.hasSubmit));
    if (dependsOnForm)
      return `${variantOf(control)} ${form.kind} ${form.emptyFields === 0} ${submits && form.hasTicks}`;
    return href && href !== '#' && action === 'click' && href.includes('/')
      ? `link ${shapeOf(href)} ${href.includes('?')}`
      : variantOf(control);
  }

  /** How much later than a control of a new kind this one is tried. Undefined if enough of its kind have been. */
  private extraRank(control: SeenControl, variant: string): number | undefined {
    const { kind, form, submits, action } = control;
    if (this.queued.has(this.keyOf(control))) return undefined;
    const isNewVariant = !this.variantCounts.has(variant);
    const earlier = isNewVariant ? (this.variantCounts.get(kind) ?? 0) : (this.variantCounts.get(variant) as number);
    if (earlier >= MAX_OF_A_KIND) return undefined;
    if (isNewVariant) this.variantCounts.set(kind, earlier + 1).set(variant, earlier);
    const ofRows = earlier === 0 ? 0 : 1.5 + earlier * 0.5;
    // A dialog has two or three ways to close it, and they lead back to a page that is known.
    if (CLOSES.test(control.name)) return ofRows + 3;
    if (form && submits) return ofRows + (form.emptyFields === 0 ? -0.5 : 1.5);
    // Filling in the form tries each of its fields too, and one that is filled in already can be sent as it is.
    if (form?.hasSubmit && action === 'type' && (form.emptyFields > 1 || !control.needsFilling)) return ofRows + 3;
    return ofRows + (isNewVariant ? 0 : 2);
  }
}
