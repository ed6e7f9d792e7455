import { printable } from './printable';

/** How a script finds the target of an input. */
export interface StepTarget {
  /** A query of Testing Library, such as `Role`, or `TagName`. Without it, `args` is the whole expression. */
  by?: string;
  /** The query's arguments as code, such as `'button', { name: /save/i }`. */
  args: string;
  /** Present if the query finds several elements. */
  index?: number;
}

/** One step of a run, as plain JSON. */
export interface ScriptStep {
  /** The function of `sim` that makes the step, such as `click` or `resolve`. */
  kind: string;
  target?: StepTarget;
  /** The keys that are pressed, or the label of `sim.run`. */
  text?: string;
  /** The id of the request that `resolve`, `reject` or `arrive` acts on. */
  request?: string;
  /** How long `advance` waits. */
  ms?: number;
  /** Any further arguments, as code. */
  args?: string[];
  /** The input stops after this many presses and releases. */
  hold?: number;
  /** For a step that is not an awaited call of `sim`, such as an assertion or a placeholder: the whole line. */
  code?: string;
  /** The input came while a reply or a timer was waiting, so a fix may hide or disable its target until then. */
  early?: boolean;
  /** For a long `advance`: what it waits for. */
  note?: string;
  /** For an `advance`: nothing was left to happen, and it only let the minute of `sim.settle` run out. */
  idle?: boolean;
  /** When the step began: the index of the next move in the trace, and the page's address. */
  move?: number;
  address?: string;
  /** The step began while tasks were ready to run. */
  overtakes?: boolean;
  /** The scenario itself made the step inside `sim.manual`. */
  manual?: boolean;
  /** How many ready tasks ran between this step and the next. */
  tasks?: number;
  /** Whether any of those tasks was not React's. */
  otherTasks?: boolean;
}

/** A wait this long gets a comment that says what it is for. */
const LONG_WAIT_MS = 1000;
const ASSERTIONS = ['code', 'converge', 'until'];

/** Steps that are printed together: one step alone, or several inside one `sim.manual`. */
type Group = [ScriptStep, ...ScriptStep[]];

/** A string as source code. */
export function stringLiteral(text: string): string {
  return `'${printable(JSON.stringify(text).slice(1, -1)).replace(/\\.|'/g, (mark) => (mark === '\\"' ? '"' : mark === "'" ? "\\'" : mark))}'`;
}

export function formatTarget({ by, args, index }: StepTarget): string {
  if (!by) return args;
  if (by === 'TagName') return `document.getElementsByTagName(${args})[${index}]`;
  return index === undefined ? `screen.getBy${by}(${args})` : `screen.getAllBy${by}(${args})[${index}]`;
}

function formatStep(step: ScriptStep): string {
  const { kind, target, request, text = request, ms, args = [], hold, code, early, note } = step;
  const all = [
    target && `${early && target.by ? '() => ' : ''}${formatTarget(target)}`,
    text === undefined ? ms : stringLiteral(text),
    ...args,
    hold && `{ hold: ${hold === 1 || hold} }`,
  ];
  const comment = note && (ms ?? 0) >= LONG_WAIT_MS ? ` // ${printable(note)}` : '';
  return code ?? `await sim.${kind}(${all.filter((arg) => arg !== undefined).join(', ')});${comment}`;
}

/** Steps that overtake ready tasks go inside `sim.manual`, with a `sim.next` for each task that did run between them. */
function formatGroup(group: Group): string[] {
  const [first] = group;
  if (group.length === 1 && !first.manual) return [formatStep(first)];
  const body = group.flatMap((step) => [
    formatStep(step),
    ...Array<string>(first.manual || step === group.at(-1) ? 0 : (step.tasks ?? 0)).fill('await sim.next();'),
  ]);
  const holdsAll = !first.manual && group.some((step) => step.otherTasks);
  return [
    'await sim.manual(async () => {',
    ...body.map((line) => `  ${line}`),
    holdsAll ? "}, { hold: 'all' });" : '});',
  ];
}

/** Joins waits that follow one another into one `sim.advance`. */
function mergeWaits(groups: Group[]): Group[] {
  const merged: Group[] = [];
  let before: number | undefined;
  for (const group of groups) {
    const ms = group.length === 1 && !group[0].manual ? group[0].ms : undefined;
    if (before !== undefined && ms !== undefined) merged.pop();
    before = ms === undefined ? ms : (before ?? 0) + ms;
    merged.push(before === undefined ? group : [{ ...group[0], ms: before }]);
  }
  return merged;
}

/** The code that makes `simulate` take these steps. Placeholders at the start, such as the render, are left out. */
export function formatScript(steps: ScriptStep[]): string {
  const groups: Group[] = [];
  // Only the last wait can become a `settle`, whose minute ends later and would move the steps after it.
  const last = steps.findLast(({ kind }) => !ASSERTIONS.includes(kind));
  for (const given of steps) {
    const step = given === last && given.idle ? { kind: 'settle' } : given;
    const group = groups.at(-1);
    if (group && (group[0].manual ? step.manual : step.overtakes && !step.manual)) group.push(step);
    else groups.push([step]);
  }
  while (groups[0]?.length === 1 && groups[0][0].kind === 'placeholder') groups.shift();
  const lines = mergeWaits(groups).flatMap(formatGroup);
  const namesRequests = steps.some(({ request }) => request);
  const why = namesRequests ? 'do without some of these requests' : 'make the user wait for a control';
  if (namesRequests || steps.some(({ early }) => early)) lines.unshift(`sim.lenient(); // a fix may ${why}`);
  return lines.filter((line) => line.trim()).join('\n');
}
