import type { Host, Repeater } from '../../browser/host';
import { renewTimeLimits } from '../../browser/window/earlier-timers';
import { brokenHook } from '../../trace/interleave-error';
import { MockCalls, type MockState, WeakList } from '../mock-calls';
import { installedPackage } from '../project-files';
import { type SnapshotState, shareSnapshots } from '../snapshots';
import type { CircusEvent, CircusState } from './circus';

interface ExpectState {
  snapshotState?: SnapshotState;
  suppressedErrors: unknown[];
  assertionCalls: number;
}

/** Jest's mocker asks this private method for a mock's state before each call, the same from Jest 27 to 30. */
interface Mocker {
  _ensureMockState?(mock: unknown): MockState;
}

function followMockCalls(mocker: Mocker): Pick<Repeater, 'beginRun' | 'end'> {
  const ensure = mocker._ensureMockState;
  if (!ensure)
    throw brokenHook('jest', installedPackage('.', 'jest')?.version, 'the calls of its mocks cannot be read');
  const states = new WeakList<MockState>();
  const calls = new MockCalls(() => states.items());
  mocker._ensureMockState = (mock) => {
    const state = ensure.call(mocker, mock);
    if (states.add(state)) calls.note(state);
    return state;
  };
  return {
    beginRun: () => calls.beginRun(),
    end() {
      mocker._ensureMockState = ensure;
      calls.end();
    },
  };
}

export function jestRepeater(window: object, mocker: object): Repeater {
  const mockCalls = followMockCalls(mocker);
  const state: ExpectState | undefined = Reflect.get(window, Symbol.for('$$jest-matchers-object'))?.state;
  const snapshots = shareSnapshots(state?.snapshotState);
  const { assertionCalls = 0, suppressedErrors: { length } = [] } = state ?? {};
  return {
    beginRun() {
      renewTimeLimits();
      snapshots.beginRun();
      mockCalls.beginRun();
      if (state) state.assertionCalls = assertionCalls;
    },
    // A snapshot that does not match throws nothing.
    takeFailures: () => state?.suppressedErrors.splice(length) ?? [],
    end() {
      renewTimeLimits();
      snapshots.end();
      mockCalls.end();
    },
  };
}

/** Stops a run that outlives its test or hook, as after a timeout or a missing `await`, and fails that test. */
export function stopStrayRuns(host: Host): (event: CircusEvent, state: CircusState) => Promise<void> {
  let running = 0;
  return async ({ name, test }, { unhandledErrors }) => {
    if (/^(test_fn|hook)_start$/.test(name)) running++;
    const ends = /^(test_fn|hook)_(success|failure)$/.test(name);
    // Among concurrent tests, only the last to end can tell that nobody waits for the run.
    if (ends ? --running > 0 && test?.concurrent : name !== 'run_finish') return;
    const error = await host.stopRun(name.endsWith('failure'));
    if (error) (test?.errors ?? unhandledErrors).push(error);
  };
}
