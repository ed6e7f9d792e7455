import fc from 'fast-check';
import { formatToken, parseToken } from '../../harness/search/token';

const tokens = fc.record({
  vary: fc.subarray(['replies', 'timers', 'react', 'slices', 'faults']),
  maxPauseMs: fc.maxSafeNat(),
  seed: fc.maxSafeInteger(),
  turns: fc.array(
    fc.record({ after: fc.nat(1e6), taken: fc.nat(1e3), fingerprint: fc.stringMatching(/^[0-9a-z]{3}$/) }),
  ),
});

test('a token is shell-safe and reads back, also with quotes and line breaks', () => {
  const property = fc.property(tokens, (token) => {
    const text = formatToken(token);
    expect(text).toMatch(/^[\w.-]+$/);
    expect(parseToken(`'${text.slice(0, 5)}\r\n  ${text.slice(5)}'`)).toEqual(token);
  });
  fc.assert(property, { seed: 1 });
});

test('a token with one character changed is refused, or else reads as whole numbers', () => {
  const character = fc.constantFrom(...'0az_-.Z\u0000é');
  const property = fc.property(tokens.map(formatToken), fc.nat(), character, (text, at, other) => {
    const place = at % text.length;
    try {
      const { maxPauseMs, seed, turns } = parseToken(text.slice(0, place) + other + text.slice(place + 1));
      return [maxPauseMs, seed, ...turns.flatMap(({ after, taken }) => [after, taken])].every(Number.isInteger);
    } catch (error) {
      return error.message.startsWith('Cannot replay the token');
    }
  });
  expect(fc.check(property, { seed: 1, numRuns: 2000 }).counterexample).toBeNull();
});

test.each([
  ['its settings', 'v1.7-1jk-2.0-2-x7x.1-1-8p2.3e'],
  ['one of its turns', 'v1.7-1jk-1.0-1-x7x.1-1-8p2.3e'],
  ['a missing turn', 'v1.7-1jk-1.0-2-x7x.3e'],
  ['the checksum itself', 'v1.7-1jk-1.0-2-x7x.1-1-8p2.3f'],
])('the checksum refuses a well-formed token that differs in %s', (_, mistyped) => {
  expect(parseToken('v1.7-1jk-1.0-2-x7x.1-1-8p2.3e').turns).toHaveLength(2);
  expect(() => parseToken(mistyped)).toThrow('it is cut short or mistyped');
});

test('any other text is refused with a reason', () => {
  const cut = tokens.map(formatToken).map((text) => text.slice(0, -1));
  const property = fc.property(fc.oneof(fc.string(), cut), (text) => {
    expect(() => parseToken(text)).toThrow(/^Cannot replay the token/);
  });
  fc.assert(property, { seed: 1 });
  expect(() => parseToken('v99.abc')).toThrow('its format is v99');
  expect(() => parseToken('v1.'.repeat(10_000))).toThrow('which is the limit');
});
