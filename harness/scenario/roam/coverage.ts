import { joinRecordingUses } from '../../report/roam/merge';
import type { PatientError, RoamResult } from '../../report/roam/types';
import { clip } from '../../trace/excerpts';
import { STAND_IN_NOTICE } from '../sim/har';
import { changesTheServer, endpointOf, shapeOf } from './calls';
import { SIGNS_IN_OR_OUT, SIGNS_OUT } from './control-words';
import type { CrawlStep } from './crawl';
import type { SeenControl } from './observation';
import { isAvoided, type RoamSettings } from './options';
import type { PlayedPlan } from './plan-player';

const MAX_NAMED = 5;
const MAX_MESSAGE_LENGTH = 200;
/** What React 15 to 19 and React Router write to the console when an error boundary takes an error. */
const CAUGHT_BY_BOUNDARY = /The above error occurred in|caught the following error during render/;

const named = (names: Iterable<string>): string => {
  const all = [...names];
  return all.slice(0, MAX_NAMED).join(', ') + (all.length > MAX_NAMED ? ` and ${all.length - MAX_NAMED} more` : '');
};

const firstLine = (text: string): string => clip(text.trim().split('\n')[0] ?? '', MAX_MESSAGE_LENGTH);
const hasSignIn = (controls: SeenControl[]): boolean => controls.some(({ form }) => form?.isSignIn);

/** Keeps count of what the patient user has reached, and says what stood in the way. */
export class Coverage {
  readonly addresses = new Set<string>();
  readonly writes = new Set<string>();
  readonly errors: PatientError[] = [];
  /** Present if a HAR file serves the app. */
  recording: RoamResult['recording'];
  private readonly unserved = new Set<string>();
  private readonly refused = new Set<string>();
  private readonly names = new Set<string>();
  private readonly usedValues = new Set<string | undefined>();
  private readonly others = new Set<string>();
  private signIn: { address: string; isPassed: boolean } | undefined;
  private leak: string | undefined;
  private hasWaves = false;

  constructor(private readonly settings: RoamSettings) {}

  add(notice: string): void {
    this.others.add(notice);
  }

  /** One example is enough, and a leak gives a new one in every run. */
  noteLeak(notice: string): void {
    this.leak ??= notice;
  }

  /** With no `step`, the run is the first load. */
  note(step: CrawlStep | undefined, played: PlayedPlan): void {
    const { page, calls, controls, error, result } = played;
    const steps = played.inputs.map(({ description }) => description);
    if (page[0]) this.addresses.add(shapeOf(page[0].text));
    for (const call of calls.filter(changesTheServer)) this.writes.add(endpointOf(call));
    for (const call of calls.filter(({ status = 0 }) => status >= 400))
      this.refused.add(`${endpointOf(call)} (${call.status})`);
    for (const name of played.unserved) this.unserved.add(name);
    this.recording = joinRecordingUses([this.recording, ...(played.harUses ?? [])]);
    for (const notice of result.notices) if (notice !== STAND_IN_NOTICE) this.others.add(notice);
    for (const { name, valueKey } of controls) {
      this.names.add(name);
      this.usedValues.add(valueKey);
    }
    this.hasWaves ||= played.waves.length > 0;
    const caught = result.trace.warnings.find(({ text }) => CAUGHT_BY_BOUNDARY.test(text));
    const message =
      error?.message ?? (caught && `An error boundary caught: ${result.trace.errors[0]?.text ?? caught.text}`);
    if (message && !this.errors.some((it) => it.message === firstLine(message)))
      this.errors.push({ message: firstLine(message), steps });
    if (caught && !step)
      this.add(`The first page may be the app's error page. ${firstLine(message as string)} Mend that first.`);
    if (step && (step.isSignedOut || SIGNS_OUT.test(step.control.name))) return;
    // A dialog that changes a password or adds a user has the same fields, so beyond the first page the button must say so.
    const saysSo = controls.some(({ form, submits, name }) => form?.isSignIn && submits && SIGNS_IN_OR_OUT.test(name));
    if (hasSignIn(controls) && (!step || saysSo)) this.signIn ??= { address: page[0]?.text ?? '', isPassed: false };
    if (!hasSignIn(controls) && this.signIn && step?.control.form?.isSignIn && step.control.submits && !error)
      this.signIn.isPassed = true;
  }

  /** `isComplete` says that the crawl has tried all that it found, so that what has not come up by now never will. */
  notices(isComplete: boolean): string[] {
    const { unserved, refused, signIn, settings } = this;
    const { standIns = [] } = this.recording ?? {};
    const unusedValues = Object.keys(settings.values).filter((key) => !this.usedValues.has(key));
    const unusedNames = [settings.avoid].flat().filter((it) => ![...this.names].some((name) => isAvoided(name, it)));
    const statuses = refused.size > 0 ? ` The server refused ${named(refused)}.` : '';
    return [
      unserved.size > 0 &&
        `No handler answered ${named(unserved)}, so what waits for that was not reached. Add a handler to sim.http.`,
      signIn?.isPassed === false &&
        `The sign-in at ${signIn.address} was not passed, so what lies behind it was not reached. ` +
          'Give its texts in the option values, by label, or sign in in the scenario.',
      isComplete &&
        !this.hasWaves &&
        `No input sent a request, so there was no race to try.${statuses} Serve the app's network with sim.http or sim.service.`,
      this.errors.length > 0 &&
        `The patient user met ${this.errors.length === 1 ? 'an error' : `${this.errors.length} errors`}, and nothing behind ` +
          `that was tried: ${named(this.errors.map(({ message }) => JSON.stringify(message)))}.`,
      isComplete && unusedValues.length > 0 && `No field has the label ${named(unusedValues)} of the option values.`,
      isComplete &&
        unusedNames.length > 0 &&
        `No control has the name ${named(unusedNames.map(String))} of the option avoid.`,
      standIns.length > 0 &&
        `Requests with no exact match in the recording, which got the reply of a similar one: ${standIns.length} (${named(standIns)}).`,
      this.leak,
      ...this.others,
    ].filter((notice) => typeof notice === 'string');
  }
}
