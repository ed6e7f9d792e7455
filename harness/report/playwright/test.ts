// Writes the run of a finding as one test for Playwright.
import type { Trace } from '../../trace/types';
import { printable } from '../printable';
import { type ScriptStep, stringLiteral } from '../script';
import type { PlaywrightTest } from './file';
import { inputCalls, isInput, locatorOf, Obstacle, repeatedCalls } from './inputs';
import { areAlike, type ReplyInRun, repliesOf } from './replies';

const MAX_REQUESTS = 2000;
const EXCERPT_LENGTH = 20;
/** A shorter pause passes while the test waits for the page to be rendered. */
const MIN_SLEEP_MS = 200;
/** The steps that wait or assert. What happened in them is read from the trace. */
const PASSIVE = /^(settle|advance|until|frame|converge|resolve|reject|code)$/;

export const NO_ERRORS = 'expect(network.pageErrors).toEqual([]);';

export interface BrowserRun {
  title: string;
  trace: Trace;
  steps: readonly ScriptStep[];
  /** What a user does at an input that comes before a reply, if a fix has disabled or removed its control. */
  whenBlocked(step: ScriptStep): 'repeats' | 'waits' | 'skips';
  /** Whether the time that passes while a reply is held is a part of the race. */
  keepsPauses: boolean;
  /** The lines that assert what the patient user saw. It may throw an `Obstacle`. */
  assertions(): string[];
}

/** Asserts a text that only the right page has, and the absence of one that only the wrong page has. */
export function textAssertions(right: PageTexts, wrong: PageTexts): string[] {
  // Playwright, too, takes any white space as one space.
  const has = ({ whole }: PageTexts, line: string): boolean =>
    whole.replace(/\s+/g, ' ').includes(line.replace(/\s+/g, ' '));
  const onlyIn = (own: PageTexts, other: PageTexts): string | undefined =>
    own.lines.find((line) => has(own, line) && !has(other, line));
  // A count such as "1" stands elsewhere on both pages, so it is asserted together with the text that follows it.
  const at = right.whole.split('').findIndex((character, index) => character !== wrong.whole[index]);
  const excerpt = at < 0 ? '' : [...right.whole.slice(at)].slice(0, EXCERPT_LENGTH).join('');
  const isFit = right.lines.some((line) => excerpt.startsWith(line)) && !has(wrong, excerpt);
  const unwanted = onlyIn(wrong, right);
  const wanted = onlyIn(right, wrong) ?? (isFit && !unwanted ? excerpt : undefined);
  return [
    ...(wanted ? [`await expect(page.locator('body')).toContainText(${stringLiteral(wanted)});`] : []),
    ...(unwanted ? [`await expect(page.locator('body')).not.toContainText(${stringLiteral(unwanted)});`] : []),
  ];
}

/** The text of a page, and those of its lines that are fit to be asserted. */
export interface PageTexts {
  whole: string;
  lines: string[];
}

function inputsOf(steps: readonly ScriptStep[]): ScriptStep[] {
  const first = steps.findIndex(isInput);
  for (const [at, step] of steps.entries()) {
    // The page of the server stands for what the scenario rendered.
    if (step.kind === 'placeholder' && (at < first || first < 0 || !step.code)) continue;
    if (step.hold) throw new Obstacle(`something to happen in the middle of a ${step.kind}`);
    if (step.manual || (step.overtakes && isInput(step)))
      throw new Obstacle(`a ${step.kind} before tasks that are ready to run`);
    if (step.request && !/#\d+$/.test(step.request)) throw new Obstacle(`a part of a reply (${step.request})`);
    if (!isInput(step) && !PASSIVE.test(step.kind))
      throw new Obstacle(`the step ${step.code?.replace('// ', '') ?? `sim.${step.kind}`}`);
  }
  return steps.filter(isInput);
}

/** Names such as `itemsReply`, after the last word of the path. */
function variablesFor(held: ReplyInRun[]): Map<ReplyInRun, string> {
  const words = held.map(({ name }) => `${name.match(/(?<=\/)[a-z]+/g)?.at(-1) ?? 'slow'}Reply`);
  return new Map(
    held.map((reply, at) => {
      const namesakes = words.slice(0, at).filter((word) => word === words[at]).length;
      return [reply, `${words[at]}${namesakes > 0 ? namesakes + 1 : ''}`];
    }),
  );
}

function inputLines(step: ScriptStep, waiting: string[], run: BrowserRun): string[] {
  const awaited = (calls: string[]): string[] => calls.map((call) => `await ${call};`);
  if (waiting.length === 0 || !step.target) return awaited(inputCalls(step));
  const reaction = run.whenBlocked(step);
  if (reaction === 'repeats') return ['// The same again, before the reply has come.', ...awaited(repeatedCalls(step))];
  const usable = `await canUse(${locatorOf(step.target)})`;
  const guarded = (test: string, lines: string[]): string[] =>
    lines.length === 1 ? [`if (${test}) ${lines[0]}`] : [`if (${test}) {`, ...lines.map((line) => `  ${line}`), '}'];
  if (reaction === 'skips')
    return ['// A fix may take this control away.', ...guarded(usable, awaited(inputCalls(step)))];
  const releases = awaited(waiting.map((variable) => `${variable}.release()`));
  return [
    '// A fix may make the user wait for this control.',
    ...guarded(`!(${usable})`, releases),
    ...awaited(inputCalls(step)),
  ];
}

/** The test does one thing at a time: it opens the page, makes an input, or releases a reply. Then it waits for what follows. */
function bodyOf(run: BrowserRun): string[] {
  const { trace } = run;
  if (trace.requests.length > MAX_REQUESTS) throw new Obstacle(`more than ${MAX_REQUESTS} requests`);
  const inputs = inputsOf(run.steps);
  const replies = repliesOf(
    trace,
    inputs.map(({ move = 0 }) => move),
  );
  const variables = variablesFor(replies.filter(({ isHeld }) => isHeld));
  if (variables.size === 0)
    throw new Obstacle('a timer or a task to come at a certain moment, since no reply is late in it');
  const waitingAt = (move: number): string[] =>
    [...variables].flatMap(([{ asked, answered }, variable]) => (asked < move && move <= answered ? variable : []));
  const actions = [
    { move: -1, lines: [`await page.goto(${stringLiteral(inputs[0]?.address ?? '/')});`] },
    ...inputs.map((step) => ({ move: step.move ?? 0, lines: inputLines(step, waitingAt(step.move ?? 0), run) })),
    ...[...variables].map(([{ answered, fault }, variable]) => ({
      move: answered,
      lines: [`await ${variable}.release(${fault});`],
    })),
  ].sort((a, b) => a.move - b.move);

  return actions.flatMap(({ move, lines }, index) => {
    const end = actions[index + 1]?.move ?? Number.POSITIVE_INFINITY;
    const asked = replies.filter((reply) => move <= reply.asked && reply.asked < end);
    const held = asked.filter(({ isHeld }) => isHeld);
    const holds = held.map((reply) => {
      const skip = asked.slice(0, asked.indexOf(reply)).filter(({ name }) => areAlike(name, reply.name)).length;
      return `const ${variables.get(reply)} = network.hold(${stringLiteral(reply.name)}${skip > 0 ? `, ${skip}` : ''});`;
    });
    const others = new Set(
      asked.filter((reply) => !reply.isHeld && reply.answered >= 0).map(({ name }) => stringLiteral(name)),
    );
    const pauseMs = (trace.moves[end]?.atMs ?? 0) - (trace.moves[move]?.atMs ?? 0);
    const sleeps = run.keepsPauses && asked.length === 0 && pauseMs >= MIN_SLEEP_MS && waitingAt(end).length > 0;
    return [
      ...(holds.length > 0 && index > 0 ? [''] : []),
      ...[...holds, ...lines],
      ...held.map((reply) => `await ${variables.get(reply)}.sent();`),
      ...(others.size > 0 ? [`await network.replies(${[...others].join(', ')});`] : []),
      ...(sleeps
        ? [`await page.waitForTimeout(${pauseMs}); // A timer of the app fires, with nothing to wait for.`]
        : []),
    ];
  });
}

export function playwrightTest(run: BrowserRun): PlaywrightTest {
  try {
    const body = bodyOf(run);
    const assertions = run.assertions();
    if (assertions.length === 0)
      throw new Obstacle('an assertion on something other than the text, the fields or the address of the page');
    const lines = ['const network = await followNetwork(page);', ...body, '', ...assertions];
    const indented = lines.map((line) => line && `  ${line}`).join('\n');
    return { test: `test(${stringLiteral(run.title)}, async ({ page }) => {\n${indented}\n});` };
  } catch (error) {
    if (error instanceof Obstacle) return { obstacle: printable(`It needs ${error.message}.`) };
    throw error;
  }
}
