import { ScheduleSkipped, TargetMissing } from '../../search/chooser';
import { literal } from '../code';
import type { StepContext } from './step-context';

/** An element, or a function that finds it at the moment of the input. */
export type Locator<T = Element> = T | (() => T | null | undefined);

export function locate<T extends EventTarget>(locator: Locator<T>): T | null | undefined {
  return typeof locator === 'function' ? locator() : locator;
}

/** Finds the target of an input, or throws. With `mustBeEnabled`, it also throws for one that is disabled. */
export type Find<T> = (mustBeEnabled: boolean) => T;

type Attempt<T> = { found: T } | { error: Error };

function attempt<T>(find: Find<T>): Attempt<T> {
  try {
    return { found: find(true) };
  } catch (error) {
    return { error: error as Error };
  }
}

/** Whether a render has put another element in this one's place, as far as the user can tell. */
function hasLookalike({ localName, textContent }: Element): boolean {
  return [...document.getElementsByTagName(localName)].some((other) => other.textContent === textContent);
}

/**
 * Lets the patient user wait, and tries `find` after each change of the page. It ends when `isOver` accepts the result
 * or the page is at rest.
 */
async function watch<T>({ driver }: StepContext, find: Find<T>, isOver: (now: Attempt<T>) => boolean): Promise<void> {
  let markup: string | undefined;
  // A failing query is slow, and a ticking timer makes many moves in a minute, so the query is tried only when the
  // markup has changed.
  const hasChanged = (): boolean => {
    const before = markup;
    markup = document.body.innerHTML;
    return markup !== before;
  };
  driver.inputs.end();
  driver.mover.stepLog?.add({ kind: 'advance', ms: 1 });
  await driver.waiting.until(() => hasChanged() && isOver(attempt(find)), 'none');
}

/** Ends a run that was made to learn what the patient user finds for an input, and whether that stays. */
async function inspectTarget<T>(context: StepContext, locator: Locator<EventTarget>, find: Find<T>): Promise<never> {
  const element = locate(locator) as Partial<Element>;
  const foundTarget = {
    text: element.textContent ?? '',
    markup: element.outerHTML ?? '',
    query: literal(element),
    endsByItself: false,
  };
  await watch(context, find, (now) => {
    foundTarget.endsByItself ||= 'error' in now;
    return foundTarget.endsByItself;
  });
  throw context.driver.skip(
    new TargetMissing(context.driver.inputs.latest, new Error('The run only inspected this target.'), foundTarget),
  );
}

/**
 * A script makes its input at once, unless it is lenient. Then the user waits for the target as in a search, even inside
 * `sim.manual`. A control that stays disabled gets the input all the same, and ignores it.
 */
async function reachInScript<T>(context: StepContext, find: Find<T>, passes: boolean): Promise<[T, boolean]> {
  const { driver } = context;
  const { inputs, mover } = driver;
  let overtakes = passes;
  if (inputs.isLenient && !mover.acting && 'error' in attempt(find)) {
    const holds = mover.holds.splice(0);
    await watch(context, find, (later) => 'found' in later).finally(() => mover.holds.push(...holds));
    overtakes = await inputs.now();
  }
  const now = attempt(() => find(false));
  return 'error' in now ? driver.cannotGoOn(now.error) : [now.found, overtakes];
}

/**
 * Returns what `find` finds at the moment of an input, and whether the input then overtakes ready tasks. In a search,
 * the user waits for a target that is not there yet. If it never comes the run ends, and `ScheduleRunner` decides
 * whether that is a failure.
 */
export async function reach<T>(
  context: StepContext,
  locator: Locator<EventTarget>,
  find: Find<T>,
  passes: boolean,
): Promise<[T, boolean]> {
  const { driver, run } = context;
  const { chooser, inputs, selector } = driver;
  if (!chooser) return reachInScript(context, find, passes);
  let [now, overtakes] = [attempt(find), passes];
  if ('error' in now) {
    const isReplaced =
      typeof locator !== 'function' && locator instanceof Element && !locator.isConnected && hasLookalike(locator);
    if (!selector.chooser || isReplaced || !run.world.version.request('user waits for a target'))
      driver.cannotGoOn(now.error);
    await watch(context, find, (later) => 'found' in later);
    overtakes = await inputs.now();
    now = attempt(find);
  }
  if ('error' in now) {
    driver.mover.note('settle');
    throw driver.skip(new TargetMissing(inputs.latest, now.error));
  }
  return chooser.inspectsInput === inputs.latest && selector.chooser
    ? inspectTarget(context, locator, find)
    : [now.found, overtakes];
}

/**
 * Skips the schedule if the pressed element was removed or disabled before the release, since the user was simply too
 * late. If a render replaced it with an equal element the run goes on, and the click is lost as it is in a browser.
 */
export function assertStillThere({ driver, run }: StepContext, element: Element): void {
  if (element.isConnected ? !run.page.user.isDisabled(element) : hasLookalike(element)) return;
  throw driver.skip(new ScheduleSkipped('what the user had pressed went away before the release'));
}
