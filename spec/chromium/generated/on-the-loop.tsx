// Plays a plan on the loop.
import { check, simulate } from 'react-interleave';
import type { Plan } from './plan';

const { play } = require('../conformance.cjs');
const { caseOf } = require('./app.jsx');

const MAX_RUNS = 100;

export const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

export async function scripted(plan: Plan): Promise<object[]> {
  let observations = [];
  await simulate(async (sim) => void (observations = await play(sim, caseOf(plan))), { failOn: [] });
  return observations;
}

/** Whether a search finds that outcome. It spends no runs on the steps in which the script already agrees. */
export async function isReached(plan: Plan, wanted: object[], usual: object[]): Promise<boolean> {
  const first = wanted.findIndex((step, at) => !same(step, usual[at]));
  let found = false;
  async function scenario(sim) {
    const { driver, run } = sim[Symbol.for('react-interleave.stage')];
    const { selector } = driver;
    // A search spares the user a disabled button. Chromium's steps do not.
    run.page.user.isDisabled = () => false;
    if (first > 0) Object.defineProperty(selector, 'chooser', { value: undefined, configurable: true });
    function goesOn(observations) {
      if (observations.length === first) delete selector.chooser;
      return same(observations.at(-1), wanted[observations.length - 1]);
    }
    found ||= same(await play(sim, caseOf(plan), goesOn), wanted);
    if (found) throw new Error('found');
  }
  // Once it is found, every run fails at once, which the search takes for nondeterminism.
  const unlessFound = (sim) => (found ? Promise.reject(new Error('found')) : scenario(sim));
  await check(unlessFound, { failOn: [], maxRuns: MAX_RUNS }).catch((error) => found || Promise.reject(error));
  return found;
}
