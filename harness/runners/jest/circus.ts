// The little of jest-circus's private state that is used here, the same from Jest 27 to 30.

export interface CircusFunction {
  fn(this: object, done?: (error?: unknown) => void): unknown;
  timeout?: number;
}

export interface Block {
  name: string;
  parent?: Block;
  children: (Block | Test)[];
  hooks: (CircusFunction & { type: string })[];
}

export interface Test extends CircusFunction {
  name: string;
  parent: Block;
  mode?: string;
  failing?: boolean;
  concurrent?: boolean;
}

export interface State {
  rootDescribeBlock: Block;
  currentlyRunningTest: Test | null;
  testTimeout: number;
}

/** Undefined under jest-jasmine2. */
export function circusState(global: object): State | undefined {
  const key = Object.getOwnPropertySymbols(global).find(({ description }) => description === 'JEST_STATE_SYMBOL');
  return key && Reflect.get(global, key);
}

export const testsInBlock = (block: Block): Test[] =>
  block.children.flatMap((child) => ('children' in child ? testsInBlock(child) : child));

/** Outermost first. */
export const blocksOf = ({ parent }: Block | Test): Block[] => (parent ? [...blocksOf(parent), parent] : []);

/** The outermost block is the file, which has no title. */
export const fullNameOf = (test: Test): string => [...blocksOf(test).slice(1), test].map(({ name }) => name).join(' ');

/** Calls a test or a hook as Jest does, with `done` if it takes one. */
export function call(fn: CircusFunction['fn'], context: object): unknown {
  if (fn.length === 0) return fn.call(context);
  return new Promise<void>((resolve, reject) => fn.call(context, (error) => (error ? reject(error) : resolve())));
}
