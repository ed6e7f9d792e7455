/** A mock's `mock` property, whose lists, such as `calls` and `results`, grow with each call. */
export type MockState = object;

/**
 * Keeps the calls of one run of a search from the next. A `jest.fn()` that was made outside the scenario would otherwise
 * satisfy `toHaveBeenCalledWith` in every run with the call of the first. When the search ends, each mock gets the calls
 * of all runs back, for a test that counts them afterwards.
 */
export class MockCalls {
  /** For each list, how long it was before the search, and what earlier runs have added to it since. */
  private readonly lists = new WeakMap<unknown[], { length: number; hidden: unknown[] }>();

  constructor(private readonly states: () => MockState[]) {}

  /** Call it for a mock before its first call in the search. A list that was never noted counts as empty until then. */
  note(state: MockState): void {
    for (const list of listsOf(state)) {
      if (!this.lists.has(list)) this.lists.set(list, { length: list.length, hidden: [] });
    }
  }

  beginRun(): void {
    this.change((list, { length, hidden }) => {
      for (const item of list.splice(length)) hidden.push(item);
    });
  }

  end(): void {
    this.change((list, { length, hidden }) => {
      for (const item of [...hidden.splice(0), ...list.splice(length)]) list.push(item);
    });
  }

  private change(edit: (list: unknown[], entry: { length: number; hidden: unknown[] }) => void): void {
    for (const state of this.states()) {
      for (const list of listsOf(state)) {
        const entry = this.lists.get(list) ?? { length: 0, hidden: [] };
        this.lists.set(list, entry);
        edit(list, entry);
      }
      // Jest stores the last call, where Vitest has a getter.
      if (Object.getOwnPropertyDescriptor(state, 'lastCall')?.writable)
        Reflect.set(state, 'lastCall', Reflect.get(state, 'calls').at(-1));
    }
  }
}

function listsOf(state: MockState): unknown[][] {
  return Object.keys(state)
    .filter((key) => key !== 'lastCall')
    .map((key) => Reflect.get(state, key))
    .filter(Array.isArray);
}

/** A list of objects that does not keep them alive. Each run may make mocks of its own, which hold its whole page. */
export class WeakList<T extends object> {
  private refs: WeakRef<T>[] = [];
  private readonly members = new WeakSet<T>();

  /** Returns false if it is already listed. */
  add(item: T): boolean {
    if (this.members.has(item)) return false;
    this.members.add(item);
    this.refs.push(new WeakRef(item));
    return true;
  }

  items(): T[] {
    this.refs = this.refs.filter((ref) => ref.deref());
    return this.refs.map((ref) => ref.deref() as T);
  }
}
