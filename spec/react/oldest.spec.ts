// The lower end of each range of React that package.json allows, and the releases just outside.
import { join } from 'node:path';
import { interleave } from '../cli/workspace';
import { project, upgrade } from '../suite/upgrade/upgrade';

const testOn = (versions: string) =>
  interleave(['test', '--runner=jest', '--react', versions, '-i'], { cwd: join(__dirname, 'fixtures/oldest') });

// 16.8.0 is the first with hooks, whose dispatchers differ from those of its later patches.
test.each([
  ['15.4.0', 2],
  ['16.6.0', 3],
  ['16.8.0', 4],
  ['17.0.0', 4],
  ['18.0.0', 4],
  ['19.0.0', 4],
])('React %s shows its renders and its races', async (version, count) => {
  const { stdout, stderr } = await testOn(version);
  expect(stderr).not.toContain('●');
  expect(stdout).toBe(`\nPASS  React ${version}  ${count} passed, 0 failed\n`);
});

test.each([
  ['15.3.2', 'Use React 15.4 or later'],
  ['16.5.2', 'Use React 16.6 or later'],
])('a scenario refuses React %s, and says what to use', async (version, remedy) => {
  const { code, stderr } = await testOn(version);
  expect(stderr).toContain(`cannot see the renders of React ${version}. ${remedy}`);
  expect(code).toBe(1);
});

test('an upgrade from such a React compares the results alone, and says so', async () => {
  const cwd = project({
    'a.test.js': `const [React, ReactDOM] = [require('react'), require('react-dom')];
      test('renders', () => void ReactDOM.render(React.createElement(() => React.createElement('p')), document.createElement('div')));`,
  });
  const { verdicts, stdout } = await upgrade('15.3.2', '16', [], { cwd });
  expect(verdicts).toEqual({ renders: 'same' });
  expect(stdout).toContain('1 test: the same with no render recorded');
});
