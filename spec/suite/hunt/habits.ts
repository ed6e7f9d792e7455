import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { withModules, workspace } from '../../cli/workspace';

export const HABITS = join(__dirname, 'fixtures/habits');
const SNAPSHOT_HEADS = {
  jest: 'Jest Snapshot v1, https://jestjs.io/docs/snapshot-testing',
  vitest: 'Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html',
};

/** A copy of the suite in `HABITS`, with the snapshot file that `runner` expects, and with further `files`. */
export function project(runner, files = {}) {
  const snapshots = ['race', 'steady'].map(
    (verdict) => `exports[\`${verdict}: every run meets the one snapshot 1\`] = \`"found ab"\`;\n`,
  );
  const snapshot = [`// ${SNAPSHOT_HEADS[runner]}\n`, ...snapshots].join('\n');
  const cwd = workspace({ '__snapshots__/mocks.test.jsx.snap': snapshot, ...files });
  cpSync(HABITS, cwd, { recursive: true });
  return withModules(cwd);
}
