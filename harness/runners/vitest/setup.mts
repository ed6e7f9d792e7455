// Vitest runs this before each test file, ahead of the project's own set-up files.
import * as vitest from 'vitest';
import type { Host } from '../../browser/host.js';
import { HOST_KEY } from '../../browser/host-key.js';
import { brokenHook } from '../../trace/interleave-error.js';
import { type MockState, WeakList } from '../mock-calls.js';
import { installedPackage } from '../project-files.js';
import { BRIDGE_KEY, type Bridge } from './bridge.js';
import { listenForMocks } from './each-mock.js';
import { createLoader } from './modules.js';
import { findHooks, type HooksOf, type SuiteHook, titlesOf } from './tasks.js';
import { TimeLimits, vitestRepeater } from './test-hooks.js';
import { followWaits } from './waits.js';

const { afterAll, beforeAll, beforeEach, expect, vi } = vitest;
const FOLLOWED = Symbol.for('react-interleave.followed');

/** Modules that load under fake timers capture those, so they need stand-ins too. */
function followFakeTimers(): void {
  // Without isolation, `vi` outlives a test file.
  if (FOLLOWED in vi) return;
  Object.defineProperty(vi, FOLLOWED, { value: true });
  for (const name of ['useFakeTimers', 'setSystemTime'] as const) {
    const original: (...args: never[]) => typeof vi = vi[name];
    vi[name] = (...args: unknown[]) => {
      const result = original(...(args as never[]));
      (Reflect.get(globalThis, BRIDGE_KEY) as Bridge | undefined)?.followFakeTimers();
      return result;
    };
  }
}

function followTests(host: Host, hooksOf: HooksOf): void {
  const limits = TimeLimits.install();
  const running = new Set();
  const mocks = new WeakList<vitest.Mock>();
  listenForMocks<vitest.Mock>(vi, (mock) => mocks.add(mock));
  const mockStates = (): MockState[] => mocks.items().map(({ mock }) => mock);
  host.repeater = () => {
    const probe = vi.fn();
    const isListed = mocks.items().includes(probe);
    if (!isListed) throw brokenHook('vitest', installedPackage('.', 'vitest')?.version, 'its mocks cannot be listed');
    return vitestRepeater(expect, limits, mockStates);
  };
  const stopRun: SuiteHook = async ({ task }) => {
    limits.dropTimeoutError(task);
    running.delete(task);
    // Among concurrent tests, only the last to end can tell that nobody waits for the run.
    const error = running.size > 0 ? undefined : await host.stopRun(task.result?.state === 'fail');
    if (error) throw error;
  };
  beforeAll(() => {
    for (const listener of host.afterLoad.splice(0)) listener();
  });
  beforeEach(({ task, onTestFinished }) => {
    host.test = { name: titlesOf(task).join(' '), file: task.file.filepath };
    if (running.add(task).size === 1) limits.begin();
    onTestFinished(async () => {
      running.delete(task);
      if (running.size === 0) await host.run?.abandon();
      host.test = undefined;
    });
    // The project's own hooks must not run on a run's clock. A setting decides from which end Vitest runs the
    // hooks, so ours stands at both.
    const { afterEach } = hooksOf(task.suite ?? task.file);
    if (!afterEach.includes(stopRun)) afterEach.splice(0, afterEach.length, stopRun, ...afterEach, stopRun);
  });
  afterAll(async () => {
    const error = await host.stopRun(false);
    if (error) throw error;
  });
}

// There is no bridge if the test file has asked for another environment.
const bridge: Bridge | undefined = Reflect.get(globalThis, BRIDGE_KEY);
if (bridge) {
  const host = await bridge.connect();
  host.testFile = expect.getState().testPath;
  host.modules = createLoader(() => Reflect.get(globalThis, '__vitest_worker__'), vi.resetModules);
  followFakeTimers();
  followTests(host, await findHooks(vitest, (name) => import(/* @vite-ignore */ name)));
  followWaits(vitest, () => Reflect.get(globalThis, HOST_KEY));
}
