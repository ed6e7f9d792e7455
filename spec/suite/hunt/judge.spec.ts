import { judgeTest } from '../../../harness/suite/hunt/judge';
import { parseHuntToken } from '../../../harness/suite/hunt/token';
import { searchTest } from './fake-play';

const TEST = { id: '0123abcd', path: 'search.test.js', seed: 1, maxRuns: 25, asWritten: true, hasTime: () => true };
const judge = (traits, test = {}) => judgeTest(searchTest(traits), { ...TEST, ...test });

test('a late reply that leaves another page, on which the test fails, is a race', async () => {
  const { verdict, headline, failsAt, token, diagnosis } = await judge({});
  expect([verdict, failsAt]).toEqual(['race', 9]);
  expect(diagnosis).toMatchObject({ kind: 'stale reply', sites: [{ file: 'search.jsx', line: 4 }] });
  expect(headline).toContain('search#2 was answered before search#1');
  expect(parseHuntToken(token).schedule.held.map(([key]) => key)).toEqual(['aaaaa']);
});

test('the same failure with no witness is a suspect, except in the replay of an h1 token', async () => {
  const { verdict, headline, diagnosis, token } = await judge({ hasWitness: false });
  expect([verdict, diagnosis.kind]).toEqual(['suspect', 'unknown']);
  expect(headline).toMatch(/^Suspect on React 19.0.0, in run 2: /);
  const replay = { ...parseHuntToken(token).schedule, version: 2 };
  expect(await judge({ hasWitness: false }, { replay })).toMatchObject({
    verdict: 'race',
    token: expect.stringMatching(/^h1/),
  });
});

test('an app that ignores the late reply is steady', async () => {
  const { verdict, runs, spent } = await judge({ guarded: true });
  expect([verdict, spent]).toEqual(['steady', undefined]);
  expect(runs).toBeGreaterThan(2);
});

test.each([
  ['flaky', 'takes real time', true],
  ['steady', 'is instant', false],
])('a test that looks before the reply is %s if its mock %s', async (verdict, _, realTime) => {
  expect((await judge({ guarded: true, looksAtOnce: true, realTime })).verdict).toBe(verdict);
});

test.each([
  ['the mock gave the same request another answer', { answersByTurn: true }],
  ['the second input met a disabled control', { disables: true }],
  ['no browser could have produced the run', { unreal: 'the mock ignores its signal' }],
])('there is no race if %s', async (_, traits) => {
  expect((await judge(traits)).verdict).toBe('steady');
});

test('a test that fails in its own order is unsuited', async () => {
  const { verdict, reason } = await judge({ failsFromRun: 1 });
  expect([verdict, reason]).toEqual(['unsuited', 'on the loop it fails at line 3: left over']);
});

test('a test that fails only when it is run again asks for a process of its own', async () => {
  await expect(judge({ guarded: true, failsFromRun: 3 })).rejects.toMatchObject({ name: 'Unrepeatable' });
});

test('a search that the budget ends says so', async () => {
  expect(await judge({ guarded: true }, { maxRuns: 2 })).toMatchObject({ verdict: 'steady', spent: true });
});

test('a token replays its race, passes on the fix, and says when it no longer fits', async () => {
  const { schedule: replay } = parseHuntToken((await judge({})).token);
  expect((await judge({}, { replay })).headline).toContain('in the replay');
  expect(await judge({ guarded: true }, { replay })).toMatchObject({ verdict: 'steady', reason: undefined });
  expect((await judge({}, { replay: { ...replay, held: [['fffff', 2]] } })).reason).toContain('no longer fits');
});

test('no verdict depends on the labels of the moves', async () => {
  expect((await judge({ reword: () => 'something' })).verdict).toBe('race');
});
