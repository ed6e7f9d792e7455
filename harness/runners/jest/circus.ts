// The parts of jest-circus's private state that we use. They are the same from Jest 27 to 30.

export interface CircusFunction {
  fn(this: object, done?: (error?: unknown) => void): unknown;
  timeout?: number;
}

export interface CircusBlock {
  name: string;
  parent?: CircusBlock;
  children: (CircusBlock | CircusTest)[];
  hooks: (CircusFunction & { type: string })[];
}

export interface CircusTest extends CircusFunction {
  name: string;
  parent: CircusBlock;
  mode?: string;
  failing?: boolean;
  concurrent?: boolean;
  errors: unknown[];
}

export interface CircusState {
  rootDescribeBlock: CircusBlock;
  currentlyRunningTest: CircusTest | null;
  testTimeout: number;
  unhandledErrors: unknown[];
}

export interface CircusEvent {
  name: string;
  test?: CircusTest;
}

/** Returns undefined under jest-jasmine2. */
export function circusState(global: object): CircusState | undefined {
  const key = Object.getOwnPropertySymbols(global).find(({ description }) => description === 'JEST_STATE_SYMBOL');
  return key && Reflect.get(global, key);
}

export const testsInBlock = (block: CircusBlock): CircusTest[] =>
  block.children.flatMap((child) => ('children' in child ? testsInBlock(child) : child));

const timeoutsIn = ({ hooks, children }: CircusBlock): (number | undefined)[] =>
  [...hooks, ...children].flatMap((part) => ('children' in part ? timeoutsIn(part) : part.timeout));

/** The time limits of a file's tests and hooks. jest-jasmine2 shows only its default. */
export function timeoutsInFile(global: object): number[] {
  const state = circusState(global);
  if (!state) return [Reflect.get(global, 'jasmine')?.DEFAULT_TIMEOUT_INTERVAL ?? 0];
  return timeoutsIn(state.rootDescribeBlock).map((timeoutMs) => timeoutMs || state.testTimeout);
}

/** The `describe` blocks around a test, outermost first. */
export const blocksOf = ({ parent }: CircusBlock | CircusTest): CircusBlock[] =>
  parent ? [...blocksOf(parent), parent] : [];

/** The outermost block is the file, which has no title. */
export const fullNameOf = (test: CircusTest): string =>
  [...blocksOf(test).slice(1), test].map(({ name }) => name).join(' ');

/** Jest awaits each value that a generator yields, and gives it the result. */
async function runGenerator(generator: Generator): Promise<void> {
  for (let step = generator.next(); !step.done; ) {
    const awaited = Array.isArray(step.value) ? Promise.all(step.value) : Promise.resolve(step.value);
    step = await awaited.then(
      (value) => generator.next(value),
      (error) => generator.throw(error),
    );
  }
}

/** Calls a test or a hook as Jest does, with `done` if it takes one. */
export function call(fn: CircusFunction['fn'], context: object): unknown {
  if (fn.length > 0)
    return new Promise<void>((resolve, reject) => fn.call(context, (error) => (error ? reject(error) : resolve())));
  const result = fn.call(context);
  return Object(result)[Symbol.toStringTag] === 'Generator' ? runGenerator(result as Generator) : result;
}
