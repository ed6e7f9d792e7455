import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { start } from '../../cli/workspace';
import { project } from './habits';

// Made by the release that brought `h1.` tokens, as [token, verdict, digest of the trace], one for each finding in the
// suite of `project`. Never edit one: a release that breaks a token needs a migration.
const STORED = require('./fixtures/tokens.h1.json');

const digestOf = (trace) => createHash('sha256').update(JSON.stringify(trace)).digest('hex').slice(0, 12);

test.each(['jest', 'vitest'])('tokens of version h1 give the traces that they gave under %s', async (runner) => {
  const args = [join(__dirname, 'replay-tokens.mjs'), runner, ...STORED[runner].map(([token]) => token)];
  const { stdout, stderr } = await start(process.execPath, args, { cwd: project(runner) }).ended;

  expect(stderr).toBe('');
  const { tests } = JSON.parse(stdout);
  expect(tests.map(({ token, verdict, trace }) => [token, verdict, trace && digestOf(trace)])).toEqual(STORED[runner]);
});
