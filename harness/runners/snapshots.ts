interface Match {
  testName: string;
  inlineSnapshot?: string;
}

interface Verdict {
  pass: boolean;
  actual?: string;
  expected?: string;
}

/** Jest's snapshot state, or Vitest's, which began as a copy of it. */
export interface SnapshotState {
  match(call: Match): Verdict;
}

/** Serialises a value as the runner would, by a match that must fail, on a state whose every change is thrown away. */
function serialised(state: SnapshotState, call: Match): string | undefined {
  const scratch = Object.assign(Object.create(state), {
    _updateSnapshot: 'none',
    _snapshotData: {},
    _uncheckedKeys: new Set(),
  });
  for (const name of ['_counters', '_unmatched']) if (name in state) scratch[name] = new scratch[name].constructor();
  const plain = {
    isInline: false,
    rawSnapshot: undefined,
    testIdentity: undefined,
    testId: 'serialised',
    testFailing: false,
  };
  return Object.getPrototypeOf(state).match.call(scratch, { ...call, ...plain }).actual;
}

/**
 * A runner numbers the snapshots of a test, so each run of a search would write its own. Here only the first run to
 * come to a snapshot passes it to the runner, and later runs are compared with that one. Call `beginRun`
 * before each run.
 */
export function shareSnapshots(state: SnapshotState | undefined): { beginRun(): void; end(): void } {
  const first = new Map<string, Verdict>();
  const counts = new Map<string, number>();
  if (typeof state?.match !== 'function') return { beginRun() {}, end() {} };
  const { match } = state;
  state.match = (call) => {
    const name = JSON.stringify([call.testName, call.inlineSnapshot]);
    counts.set(name, (counts.get(name) ?? 0) + 1);
    const key = `${name} ${counts.get(name)}`;
    const [known, actual] = [first.get(key), serialised(state, call)];
    if (known) return { ...known, actual, pass: actual === known.expected };
    const verdict = match.call(state, call);
    first.set(key, { ...verdict, expected: verdict.pass ? actual : verdict.expected });
    return verdict;
  };
  return { beginRun: () => counts.clear(), end: () => void Reflect.deleteProperty(state, 'match') };
}
