import { act, cleanup, fireEvent, render } from '@testing-library/react/pure';
import userEvent from '@testing-library/user-event';
import fc from 'fast-check';

/** The ways to make an input. Each gives a function for a click, and one for a key. */
export const HANDS = {
  default: (options) => {
    const user = userEvent.setup(options);
    return { click: (element) => user.click(element), key: (_, key) => user.keyboard(key) };
  },
  'delay: null': () => HANDS.default({ delay: null }),
  fireEvent: () => ({
    click: async (element) => fireEvent.click(element),
    key: async (element, key) => fireEvent.change(element, { target: { value: element.value + key } }),
  }),
};

function sequenceOf(inputs, hand) {
  return inputs.flatMap(({ find, text = '' }) => {
    const keys = text.match(/\{.*?\}|./g) ?? [];
    let element = null;
    const first = async () => {
      element = find();
      await hand.click(element);
      if (text) await hand.key(element, keys[0]);
    };
    return [first, ...keys.slice(1).map((key) => () => hand.key(element, key))];
  });
}

/** Plays a script under fast-check's scheduler, which orders the replies among the inputs. */
export async function play({ app, inputs, verify }, numRuns, { hand = 'default', seed = 1 } = {}) {
  const property = fc.asyncProperty(fc.scheduler({ act }), async (scheduler) => {
    globalThis.IS_REACT_ACT_ENVIRONMENT = true;
    try {
      render(app((_, handler) => scheduler.scheduleFunction(async (...args) => handler(...args))));
      const { task } = scheduler.scheduleSequence(sequenceOf(inputs, HANDS[hand]()));
      await scheduler.waitIdle();
      expect(await scheduler.waitFor(task)).toEqual({ done: true, faulty: false });
      await scheduler.waitIdle();
      verify();
    } finally {
      cleanup();
    }
  });
  const { failed, numRuns: runs, errorInstance } = await fc.check(property, { numRuns, seed });
  return { ok: !failed, runs, error: errorInstance };
}

/**
 * Plays a scenario that uses `render`, `service`, `click`, `type`, `until`, `always` and `settle`. Each input waits
 * for its turn among the replies. The scheduler knows nothing of timers, so those that are left run at the end.
 */
export async function playScenario(scenario, numRuns, seed) {
  const property = fc.asyncProperty(fc.scheduler({ act }), async (scheduler) => {
    globalThis.IS_REACT_ACT_ENVIRONMENT = true;
    jest.useFakeTimers();
    const checks = [];
    const turn = () => scheduler.waitFor(scheduler.schedule(Promise.resolve()));
    const hand = HANDS.fireEvent();
    const sim = {
      render: async (element) => render(element),
      service: (_, handler) => scheduler.scheduleFunction(async (...args) => handler(...args)),
      click: (find) => turn().then(() => hand.click(find())),
      async type(find, text) {
        for (const key of text) await turn().then(() => hand.key(find(), key));
      },
      until: (find) => scheduler.waitIdle().then(find),
      always: (holds) => checks.push(holds),
      async settle() {
        await scheduler.waitIdle();
        act(() => jest.runOnlyPendingTimers());
        await scheduler.waitIdle();
        for (const holds of checks) holds();
      },
    };
    try {
      await scenario(sim);
    } finally {
      cleanup();
      jest.useRealTimers();
    }
  });
  const { failed, numRuns: runs, errorInstance } = await fc.check(property, { numRuns, seed, endOnFailure: true });
  return { ok: !failed, runs, error: errorInstance };
}
