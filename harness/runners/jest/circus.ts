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

/** The `describe` blocks around a test, outermost first. */
export const blocksOf = ({ parent }: CircusBlock | CircusTest): CircusBlock[] =>
  parent ? [...blocksOf(parent), parent] : [];

/** The outermost block is the file, which has no title. */
export const fullNameOf = (test: CircusTest): string =>
  [...blocksOf(test).slice(1), test].map(({ name }) => name).join(' ');

/** Calls a test or a hook as Jest does, with `done` if it takes one. */
export function call(fn: CircusFunction['fn'], context: object): unknown {
  if (fn.length === 0) return fn.call(context);
  return new Promise<void>((resolve, reject) => fn.call(context, (error) => (error ? reject(error) : resolve())));
}
