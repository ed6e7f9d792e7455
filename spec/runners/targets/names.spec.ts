import fc from 'fast-check';
import { parseTargetList, type TargetName } from '../../../harness/runners/targets/names';
import { isInterleaveError } from '../../../harness/trace/interleave-error';

const wanted = (list: string): string[] =>
  parseTargetList(list).map((name) => `${name.wanted}${name.legacy ? ' legacy' : ''}`);

test.each([
  ['all', ['15.7.0', '16.14.0', '17.0.2', '18.3.1 legacy', '18.3.1', '19.3.1']],
  ['19, 17', ['19.3.1', '17.0.2']],
  [' 17 ,,18,', ['17.0.2', '18.3.1']],
  ['v18,18,18.3.1', ['18.3.1']],
  ['18.2,18.2.0-legacy,18.1-legacy', ['18.2', '18.2.0 legacy', '18.1 legacy']],
  ['canary,19.0.0-rc.1', ['canary', '19.0.0-rc.1']],
  ['0.0.0-experimental-abc', ['0.0.0-experimental-abc']],
])('reads %j', (list, expected) => {
  expect(wanted(list)).toEqual(expected);
});

test.each([
  ['', 'The list of targets is empty'],
  ['14', 'React 14 is too old'],
  ['0.14.8', 'React 0.14.8 is too old'],
  ['19-legacy', 'only React 18 has two kinds of root'],
  ['canary-legacy', 'only React 18 has two kinds of root'],
  ...['../18', '^18', '18.x', 'x', '18;ls', '--global', 'file:.', '018', '18.2.0.1', 'legacy', 'a'.repeat(81)].map(
    (list) => [list, 'Unknown target'],
  ),
])('refuses %j', (list, cause) => {
  expect(() => parseTargetList(list)).toThrow(cause);
});

test('any list gives names that are safe as a file name and an argument, or an error of ours', () => {
  const piece = fc.constantFrom(
    '18',
    '17',
    '0',
    '.2',
    '.',
    '/',
    '\\',
    '-',
    '-legacy',
    'v',
    'all',
    'next',
    ',',
    ' ',
    '+',
  );
  const list = fc.array(fc.oneof({ arbitrary: piece, weight: 9 }, fc.string({ unit: 'binary', maxLength: 3 })), {
    maxLength: 6,
  });
  let accepted = 0;
  fc.assert(
    fc.property(list, (pieces) => {
      let names: TargetName[];
      try {
        names = parseTargetList(pieces.join(''));
      } catch (error) {
        expect(isInterleaveError(error)).toBe(true);
        return;
      }
      accepted++;
      for (const name of names) expect(name.wanted).toMatch(/^[a-z0-9](?!.*\.\.)[a-z0-9.-]*$/);
      expect(parseTargetList(names.map(({ label }) => label).join())).toEqual(names);
    }),
    { seed: 1, numRuns: 5000 },
  );
  expect(accepted).toBeGreaterThan(200);
});
