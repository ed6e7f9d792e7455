// `npm run watch -- SPEC`: runs the matching specs on the checkout's own React, and again whenever a file changes.
// To be quick it does not check types. Stack traces lead to the TypeScript source. Other arguments go to Jest.
import { spawnSync } from 'node:child_process';
import { watch } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** An editor may write a file in several steps. */
const QUIET_MS = 50;

const args = process.argv.slice(2);
if (args.length === 0) {
  console.error('Name the spec to watch, as in: npm run watch -- spec/react/renders');
  process.exit(2);
}

const { resolve } = createRequire(import.meta.url);
const run = (...words) => spawnSync(process.execPath, words, { stdio: 'inherit' }).status === 0;
const TSC = join(dirname(resolve('typescript/package.json')), 'bin', 'tsc');
const BUILD = '-p tsconfig.build.json --noCheck --declaration false --sourceMap --incremental'.split(' ');

let needsBuild = true;
let timer;

function rerun() {
  if (needsBuild) needsBuild = !run(TSC, ...BUILD, '--tsBuildInfoFile', 'dist/watch.tsbuildinfo');
  if (!needsBuild) run(resolve('jest/bin/jest'), ...args, '--runInBand', '--selectProjects', 'page', 'node');
  console.log('Waiting for a change. Ctrl-C stops.');
}

for (const folder of ['harness', 'spec', 'scenarios']) {
  watch(folder, { recursive: true }, () => {
    needsBuild ||= folder === 'harness';
    clearTimeout(timer);
    timer = setTimeout(rerun, QUIET_MS);
  });
}
rerun();
