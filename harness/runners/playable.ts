// The part of putting an existing test on the loop that is the same for every runner.
import { dirname, join } from 'node:path';
import type { Host } from '../browser/host';
import { EXISTING_TEST_KEY, HOST_KEY } from '../browser/host-key';
import { type ActSlot, standInForAct } from '../react/libraries/unbatched-act';
import { type ExistingTest, NO_NETWORK } from '../scenario/existing-test/types';
import { AXIOS_ADAPTER, followAxiosAdapters } from './axios-adapter';
import { installedPackage } from './project-files';
import { findServerActions, type ListModules } from './server-actions';
import { restoreAll, type Save } from './spied';
import type { ListedTest, PlayableTest } from './test-file';

/** This module has to be loaded as the test file's own modules are, so that both get the same React. */
const PLAY_MODULE = join(__dirname, '..', 'scenario', 'existing-test', 'play.js');
type PlayModule = typeof import('../scenario/existing-test/play');

/** A test as its runner describes it. */
export interface RunnersTest extends Pick<ExistingTest, 'steps' | 'cleanups' | 'softFailure'> {
  /** Saves what the runner itself keeps for a test, such as its counts of snapshots and assertions. */
  save: Save;
  isMeantToFail?: boolean;
}

/** How a test file gets its modules. */
export interface TestModules {
  /** Requires a module as the test file would, with no mock. */
  load(request: string): unknown;
  /** Has `make` supply the module that the test file would get for `request`. Throws if there is none. */
  mock(request: string, make: () => unknown): void;
  list: ListModules;
}

/** Skipping works alike in both runners, whose records of a test have a `mode`. */
export function listTest(test: { mode?: string }, name: string, timeoutMs: number): ListedTest {
  return { name, timeoutMs, skip: () => void Object.assign(test, { mode: 'skip' }) };
}

async function runPlainly({ steps, cleanups, softFailure }: RunnersTest): Promise<void> {
  const errors: unknown[] = [];
  const attempt = (action: () => unknown): Promise<unknown> =>
    (async () => action())().catch((error) => errors.push(error));
  for (const step of steps) if (errors.length === 0) await attempt(step);
  errors.push(...[softFailure()].filter(Boolean));
  for (const cleanup of cleanups()) await attempt(cleanup);
  if (errors.length > 0) throw errors[0];
}

/** The event loop of one test file, with all that is put back before each run of one of its tests. */
export class TestFileLoop {
  private readonly mocks: ExistingTest['mocks'] = {};
  private readonly savers: Save[];
  private readonly host: Host;
  private act: ActSlot | undefined;

  /** Call it before the project's code loads, with a window that already has its host. */
  constructor(global: typeof globalThis, followMocks: (slot: ExistingTest['mocks']) => Save) {
    this.host = Reflect.get(global, HOST_KEY);
    const { fetch } = global;
    // In a run, a request that neither MSW nor a mock answers fails as it would on a machine with no network.
    const offline: typeof fetch = (...args) =>
      this.host.run ? global.Promise.reject(new global.TypeError('Failed to fetch')) : fetch(...args);
    global.fetch = Object.assign(offline, { [NO_NETWORK]: offline });
    Object.defineProperty(global, EXISTING_TEST_KEY, { value: true, configurable: true });
    this.savers = [followMocks(this.mocks)];
  }

  /** Call it before Testing Library loads. Returns false if the project has no React, and so has nothing to play. */
  prepareLibraries(path: string, { load, mock, list }: TestModules): boolean {
    this.mocks.isServerAction = findServerActions(list);
    this.host.testFile = path;
    try {
      this.act = standInForAct(load);
    } catch {
      return false;
    }
    if (installedPackage(dirname(path), AXIOS_ADAPTER)) {
      const adapters = followAxiosAdapters(this.mocks);
      mock(AXIOS_ADAPTER, () => adapters.follow(load(AXIOS_ADAPTER)));
      this.savers.push(adapters.save);
    }
    return true;
  }

  /** Call it once the test file has loaded. The result makes one of its tests playable. */
  loadPlayer(load: TestModules['load']): (listed: ListedTest, test: RunnersTest) => PlayableTest {
    const player = load(PLAY_MODULE) as PlayModule;
    const shared = { path: this.host.testFile as string, mocks: this.mocks, act: this.act as ActSlot };
    return (listed, test) => {
      let restore: (() => void) | undefined;
      const rewind = (): void => {
        restore?.();
        restore ??= restoreAll([test.save, ...this.savers, player.saveQueryClients].map((save) => save()));
      };
      return {
        listed,
        obstacle: test.isMeantToFail ? 'it is meant to fail' : undefined,
        play(schedule, options) {
          rewind();
          return player.playExistingTest({ ...test, ...shared, timeoutMs: listed.timeoutMs }, schedule, options);
        },
        runPlainly() {
          rewind();
          return runPlainly(test);
        },
      };
    };
  }
}
