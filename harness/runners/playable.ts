// The part of putting an existing test on the loop that is the same for every runner.
import { join } from 'node:path';
import type { Host } from '../browser/host';
import { EXISTING_TEST_KEY, HOST_KEY } from '../browser/host-key';
import { type ActSlot, standInForAct } from '../react/libraries/unbatched-act';
import { type ExistingTest, NO_NETWORK } from '../scenario/existing-test/types';
import type { ListedTest, PlayableTest } from './test-file';

/** It has to be loaded as the test file's own modules are. */
export const PLAY_MODULE = join(__dirname, '..', 'scenario', 'existing-test', 'play.js');
export type PlayModule = typeof import('../scenario/existing-test/play');

/** Notes some state, and gives what puts it back. That may be called many times. */
export type Save = () => () => void;

export function saveAll(...parts: Save[]): Save {
  return () => {
    const restorers = parts.map((save) => save());
    return () => {
      for (const restore of restorers) restore();
    };
  };
}

export interface RunnersTest extends Omit<ExistingTest, 'act'> {
  save: Save;
  obstacle?: string;
}

/** Readies a window that has its host, before the project's code loads. */
export function readyWindow(global: typeof globalThis): void {
  const host: Host = Reflect.get(global, HOST_KEY);
  const { fetch } = global;
  // What MSW lets through, and what no fake answers, fails as on a machine with no network.
  const offline: typeof fetch = (...args) =>
    host.run ? global.Promise.reject(new global.TypeError('Failed to fetch')) : fetch(...args);
  global.fetch = Object.assign(offline, { [NO_NETWORK]: offline });
  Object.defineProperty(global, EXISTING_TEST_KEY, { value: true, configurable: true });
}

/** Call it before Testing Library loads. Undefined if the project has no React. */
export function readyReact(load: (request: string) => unknown): ActSlot | undefined {
  try {
    return standInForAct(load);
  } catch {
    return undefined;
  }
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

export function playable(listed: ListedTest, test: RunnersTest, player: PlayModule, act: ActSlot): PlayableTest {
  let restorers: (() => void)[] | undefined;
  const rewind = (): void => {
    for (const restore of restorers ?? []) restore();
    restorers ??= [test.save(), player.saveQueryClients()];
  };
  return {
    listed,
    obstacle: test.obstacle,
    play(schedule, options) {
      rewind();
      return player.playExistingTest({ ...test, act }, schedule, options);
    },
    runPlainly() {
      rewind();
      return runPlainly(test);
    },
  };
}
