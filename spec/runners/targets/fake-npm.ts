import { chmodSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { readJsonLines } from '../../../harness/runners/channel';
import { workspace } from '../../cli/workspace';

export interface FakeNpm {
  cache: string;
  /** An environment with an empty cache, and this npm first on the PATH. */
  env(mode?: 'offline' | 'missing' | 'idle' | 'held', versions?: string | string[]): NodeJS.ProcessEnv;
  calls(): { args: string[]; settings?: string }[];
  /** Lets the installs that are `held` finish. */
  release(): void;
}

export function fakeNpm(): FakeNpm {
  const script = `#!/usr/bin/env node\nrequire(${JSON.stringify(join(__dirname, 'fixtures/npm.cjs'))});`;
  // The second is where it is looked for on Windows.
  const home = workspace({ npm: script, 'node_modules/npm/bin/npm-cli.js': script });
  chmodSync(join(home, 'npm'), 0o755);
  const cache = join(home, 'a cache');
  return {
    cache,
    env: (mode, versions) => ({
      PATH: home + delimiter + process.env.PATH,
      INTERLEAVE_CACHE: cache,
      FAKE_NPM: mode,
      FAKE_NPM_HOME: home,
      FAKE_NPM_VERSIONS: JSON.stringify(versions),
    }),
    calls: () => readJsonLines(join(home, 'calls.jsonl')),
    release: () => writeFileSync(join(home, 'go'), ''),
  };
}
