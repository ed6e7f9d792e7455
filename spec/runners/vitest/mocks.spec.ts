import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from 'vitest/package.json';
import { interleave } from '../../cli/workspace';
import { project } from '../../suite/hunt/habits';

// This loader turns Vitest into a release that makes its mocks without the two private steps that a hunt listens to.
const LOADER = `export async function load(url, context, next) {
  const loaded = await next(url, context);
  if (!url.includes('/@vitest/spy/')) return loaded;
  const source = String(loaded.source)
    .replace('REGISTERED_MOCKS.add(mock);', '')
    .replace('mock._isMockFunction = true;', 'Object.defineProperty(mock, "_isMockFunction", { value: true });');
  return { ...loaded, source };
}`;

test('a hunt names Vitest and its version if the calls of its mocks cannot be followed', async () => {
  const cwd = project('vitest', {
    'loader.mjs': LOADER,
    'register.mjs': `import { register } from 'node:module'; register('./loader.mjs', import.meta.url);`,
    'one.test.js': `test('asks', () => vi.fn(async () => 1)());`,
  });
  const env = { NODE_OPTIONS: `--import=${pathToFileURL(join(cwd, 'register.mjs'))}` };
  const { stdout } = await interleave(['hunt', '--runner', 'vitest', '--json', '-', 'one.test'], { cwd, env });

  expect(JSON.parse(stdout).tests).toMatchObject([
    {
      verdict: 'unsuited',
      reason: expect.stringContaining(`does not work with vitest ${version}: the calls of vi.fn cannot be followed`),
    },
  ]);
});
