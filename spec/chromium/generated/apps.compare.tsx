// `npm run compare`: plays generated apps in Chromium and on the loop. See docs/event-loop.md.
import { target } from 'react-interleave';
import { openChromium } from './chromium';
import { isReached, same, scripted } from './on-the-loop';
import { type Plan, planOf, simpler } from './plan';

const { APPS = '1-1000', KEEP, SHRINK = '10' } = process.env;
const NUMBERS = APPS.split(',').flatMap((range) => {
  const [first, last = first] = range.split('-').map(Number);
  return Array.from({ length: last - first + 1 }, (_, at) => first + at);
});
const ROUNDS = 3;
const AHEAD = 6;

const say = (text: string) => process.stderr.write(`${text}\n`);

test('generated apps do on the loop what they do in Chromium', async () => {
  const chromium = openChromium(target.name, KEEP);
  jest.spyOn(console, 'warn').mockImplementation(() => {});

  /** A busy machine can stall Chromium for longer than any timer, so an outcome must come back to count. */
  async function judge(plan: Plan): Promise<'scripted' | 'searched' | 'unsteady' | 'disagrees'> {
    const usual = await scripted(plan);
    for (let round = 0; round < ROUNDS; round++) {
      const seen = await chromium.play(plan, round);
      if (same(seen, usual)) return round ? 'unsteady' : 'scripted';
      if (await isReached(plan, seen, usual)) return round ? 'unsteady' : 'searched';
    }
    return 'disagrees';
  }

  async function shrink(plan: Plan): Promise<Plan> {
    const candidates = simpler(plan);
    for (const [at, candidate] of candidates.entries()) {
      for (const next of candidates.slice(at, at + 4)) chromium.play(next).catch(() => {});
      if ((await judge(candidate)) === 'disagrees') return shrink(candidate);
    }
    return plan;
  }

  async function describe(number: number, shrinks: boolean): Promise<string> {
    const plan = shrinks ? await shrink(planOf(number)) : planOf(number);
    const [seen, usual] = [await chromium.play(plan), await scripted(plan)];
    const at = seen.findIndex((step, index) => !same(step, usual[index]));
    const show = ({ text, ...rest }) => JSON.stringify({ ...rest, text: text.replace(/.*}/s, '') });
    return `app ${number}, step ${at}: ${JSON.stringify(plan)}\n  Chromium ${show(seen[at])}\n  the loop ${show(usual[at])}`;
  }

  const found = { scripted: [], searched: [], unsteady: [], disagrees: [] };
  try {
    for (const [at, number] of NUMBERS.entries()) {
      for (const next of NUMBERS.slice(at, at + AHEAD)) chromium.play(planOf(next)).catch(() => {});
      const verdict = await judge(planOf(number));
      found[verdict].push(number);
      if (verdict === 'disagrees') say(await describe(number, found.disagrees.length <= Number(SHRINK)));
      if (at % 100 === 99 || at === NUMBERS.length - 1) {
        say(
          `React ${target.name}: ${Object.entries(found)
            .map(([name, { length }]) => `${length} ${name}`)
            .join(', ')}`,
        );
      }
    }
  } finally {
    await chromium.close();
  }
  say(`searched: ${found.searched}\nunsteady: ${found.unsteady}`);
  expect(found.disagrees).toEqual([]);
}, 7_200_000);
