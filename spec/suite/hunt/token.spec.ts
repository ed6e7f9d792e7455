import { LATE } from '../../../harness/scenario/existing-test/types';
import { LATEST_VERSION } from '../../../harness/search/versions';
import { formatHuntToken, parseHuntToken } from '../../../harness/suite/hunt/token';

test('a stored token of version 1 means what it did', () => {
  expect(parseHuntToken('h1.6d3a1a04-1eixr7l-0.ra1f29.35')).toEqual({
    test: '6d3a1a04',
    schedule: { version: 2, seed: 3055116801, latency: 'quick', held: [['a1f29', LATE]], pauses: [], lingers: [] },
  });
});

test('a token holds a whole order, and survives quotes and a wrapped line', () => {
  const held = [
    ['00abc', 40],
    ['fffff', LATE],
  ];
  const token = {
    test: '0123abcd',
    schedule: { version: 2, seed: 0, latency: 'slow', held, pauses: [1, 37], lingers: [2] },
  };
  expect(parseHuntToken(`'${formatHuntToken(token).replace('.r', '.\n r')}'`)).toEqual(token);
});

test.each([
  ['h1.6d3a1a04-1eixr7l-0.ra1f28.35', 'cut short or mistyped'],
  ['h99.6d3a1a04', 'its format is h99'],
  ['v1.7-1jk-1.0-1-4n1.0-1-q43.4k', 'it comes from explore'],
  ['', 'cut short or mistyped'],
])('refuses %j', (text, why) => {
  expect(() => parseHuntToken(text)).toThrow(why);
});

test.each([{}, { step: '0' }, { step: '1z141z3' }])(
  'a token of h2 holds the date and the further step %j',
  (further) => {
    const own = {
      version: LATEST_VERSION,
      seed: 1,
      latency: 'quick',
      held: [['00abc', LATE]],
      pauses: [],
      lingers: [],
    };
    const token = { test: '0123abcd4567', schedule: { ...own, hurries: [3], further, startMs: 1_790_000_000_000 } };
    expect(parseHuntToken(formatHuntToken(token))).toEqual(token);
  },
);
