import { literal, responseCode } from '../code';

interface Line {
  code: string;
  /** It began while tasks were ready. */
  overtakes: boolean;
  /** The scenario itself had it inside `manual`. */
  manual: boolean;
  /** How many ready tasks ran between it and the next line. */
  tasks: number;
  /** Whether any of those was not React's. */
  otherTasks: boolean;
  waitMs?: number;
}

const LENIENT = 'sim.lenient(); // a fix may do without some of these requests';
const NEXT = 'await sim.next();';

/** Writes an explored run down as the steps that make `simulate` take the same moves. */
export class StepLog {
  /** The value for the option `yields`. */
  readonly yields: Record<number, number> = {};
  /** The value for the option `detours`. */
  readonly detours: string[] = [];
  private lastInput: { line: Line; call: string[]; name: string } | undefined;
  private namesRequests = false;
  private readonly lines: Line[] = [];

  constructor(private readonly state: () => Pick<Line, 'overtakes' | 'manual'>) {}

  add(code: string, overtakes = this.state().overtakes): void {
    this.lines.push({ code, overtakes, manual: this.state().manual, tasks: 0, otherTasks: false });
  }

  addStep(name: string, values: unknown[]): void {
    const call = (args: string[]): string => `await sim.${name}(${args.join(', ')});`;
    const args = values.map((value) => literal(value));
    this.add(call(args));
    this.namesRequests ||= /^(resolve|reject|arrive)$/.test(name);
    const line = this.lines.at(-1) as Line;
    const complete = (code: string): void => {
      line.code = call(args.with(-1, code));
    };
    responseCode(values.at(-1))?.then(complete, () => {});
  }

  addInput(name: string, call: string[], overtakes: boolean, hold?: number): void {
    this.add(`await sim.${name}(${call.join(', ')});`, overtakes);
    this.lastInput = { line: this.lines.at(-1) as Line, call, name };
    if (hold) this.holdLast(hold);
  }

  /** The latest input stops after this many presses and releases. */
  holdLast(strokes: number): void {
    if (!this.lastInput) return;
    const { line, call, name } = this.lastInput;
    line.code = `await sim.${name}(${[...call, `{ hold: ${strokes === 1 || strokes} }`].join(', ')});`;
  }

  /** A step that cannot be written out, such as a render of the scenario's own elements. */
  placeholder(what: string): void {
    this.add(`// ${what}, as in the scenario`);
  }

  /** The tasks that run from here on are no part of that step. */
  endPlaceholder(): void {
    if (!this.state().manual) this.add('', false);
  }

  wait(ms: number, overtakes = this.state().overtakes): void {
    const last = this.lines.at(-1);
    this.add(`await sim.advance(${ms});`, overtakes);
    const line = this.lines.at(-1) as Line;
    if (!overtakes && !last?.overtakes) line.waitMs = ms;
  }

  taskRan(isReact: boolean): void {
    const last = this.lines.at(-1);
    if (!last) return;
    last.tasks++;
    last.otherTasks ||= !isReact;
  }

  /** Without the placeholders that it begins with. */
  toString(): string {
    const groups: Line[][] = [];
    for (const line of this.lines) {
      const group = groups.at(-1);
      const joins = line.manual ? group?.at(-1)?.manual : line.overtakes && !group?.at(-1)?.manual;
      if (group && joins) group.push(line);
      else groups.push([line]);
    }
    const start = groups.findIndex((group) => group.length > 1 || !/^(\/\/|$)/.test(group[0]?.code ?? ''));
    const steps = mergeWaits(start < 0 ? [] : groups.slice(start)).flatMap(formatGroup);
    return [...(this.namesRequests ? [LENIENT] : []), ...steps.filter((code) => code.trim())].join('\n');
  }
}

function mergeWaits(groups: Line[][]): Line[][] {
  const waitOf = (group: Line[] | undefined): number | undefined =>
    group?.length === 1 && !group[0]?.manual ? group[0]?.waitMs : undefined;
  const merged: Line[][] = [];
  for (const group of groups) {
    const [before, ms] = [waitOf(merged.at(-1)), waitOf(group)];
    if (before === undefined || ms === undefined) merged.push(group);
    else
      merged.splice(-1, 1, [
        { ...(group[0] as Line), waitMs: before + ms, code: `await sim.advance(${before + ms});` },
      ]);
  }
  return merged;
}

/** Lines that overtake ready tasks go inside `manual`, with a `next` for each task that did run between them. */
function formatGroup(group: Line[]): string[] {
  const [first] = group as [Line];
  if (group.length === 1 && !first.manual) return [first.code];
  const body = group.flatMap(({ code, tasks }, index) => [
    code,
    ...Array<string>(first.manual || index === group.length - 1 ? 0 : tasks).fill(NEXT),
  ]);
  const holdAll = !first.manual && group.some((line) => line.otherTasks);
  return [
    'await sim.manual(async () => {',
    ...body.map((code) => `  ${code}`),
    holdAll ? "}, { hold: 'all' });" : '});',
  ];
}
