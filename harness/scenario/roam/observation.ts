import type { Control } from '../../browser/controls/controls';
import type { HarUse } from '../../browser/network/recording';
import type { ScriptStep } from '../../report/script';
import type { CallRecord } from '../../trace/types';
import type { PageLine } from './page-lines';
import type { MadeInput } from './user';

/** A control as plain data, which outlives its run. */
export interface SeenControl extends Omit<Control, 'element' | 'form'> {
  /** The same for controls that stand side by side, such as the tabs of one bar. */
  group: number;
  /** It is the control of the latest input. */
  isLatest: boolean;
  /** What a field holds. */
  value?: string;
  /** The key of the option `values` that names this field. */
  valueKey?: string;
  form?: SeenForm;
  needsFilling: boolean;
  /** It looks like the button that sends its form. */
  submits: boolean;
}

export interface SeenForm {
  /** The same for forms with the same fields. */
  kind: string;
  emptyFields: number;
  hasSubmit: boolean;
  hasTicks: boolean;
  isSignIn: boolean;
}

export interface SeenCall extends CallRecord {
  /** An interval made it, so how often it is made depends on how long the run takes. */
  isPeriodic: boolean;
}

/** Requests that are on their way together, and what the user could do meanwhile. */
export interface Wave {
  /** Counted from the first request that the input led to. */
  requests: number[];
  controls: SeenControl[];
  address: string;
  canGoBack: boolean;
  /** The requests waited for a timer, as after a debounce. */
  isDelayed: boolean;
}

/** What one run of a plan showed. A run that fails leaves out what comes after the failure. */
export interface Observation {
  /** Whether the scenario ran to its end. */
  isLoaded: boolean;
  /** A control of the plan was not there, or the slow requests were never made. */
  isCutShort: boolean;
  inputs: MadeInput[];
  script: ScriptStep[];
  /** The requests since the last of the plan's `inputs`; with no inputs, those that the scenario left pending, and later ones. */
  calls: SeenCall[];
  /** How many of `calls` came before the second input. */
  callsBeforeSecond: number;
  slowIds: string[];
  waves: Wave[];
  controls: SeenControl[];
  /** The page before the last of the plan's `inputs`. */
  before?: PageLine[];
  /** The page just before the second input, and after it while the slow replies are still on their way. */
  aroundSecond?: [PageLine[], PageLine[]];
  page: PageLine[];
  /** The method and address of each request that no handler answered. */
  unserved: string[];
  /** How each recording of `sim.har` served the run. */
  harUses?: HarUse[];
}
