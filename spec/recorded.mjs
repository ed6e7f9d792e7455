// `node spec/recorded.mjs DIRECTORY`: plays a set of Chromium's records from outside the checkout, on every target.
// The directory has a conformance.cjs and cases/, as spec/chromium has. It fails unless every record was played.
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { testTargets } from '../dist/harness/cli/test-command.js';
import { conclude } from './conclude.mjs';

const inCheckout = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const stage = mkdtempSync(join(tmpdir(), 'interleave-recorded-'));

const CONFIG = {
  rootDir: stage,
  modulePaths: [inCheckout('node_modules')],
  testEnvironment: inCheckout('dist/harness/runners/jest/environment.js'),
  transform: {
    '\\.jsx$': [
      inCheckout('node_modules/@swc/jest/index.js'),
      { jsc: { target: 'es2022', parser: { syntax: 'ecmascript', jsx: true } } },
    ],
  },
  testTimeout: 60_000,
};

const specFor = (topics) => `
// Some cases use deprecated lifecycle methods on purpose.
beforeAll(() => jest.spyOn(console, 'warn').mockImplementation(() => {}));
const interleave = require(${JSON.stringify(inCheckout('dist/harness/index.js'))});
for (const topic of ${JSON.stringify(topics)}) {
  describe(topic, () => require('./conformance.cjs')(interleave, require(topic + '.jsx').cases, require(topic + '.json')));
}
`;

await conclude(async (summaries) => {
  if (!process.argv[2]) throw new Error('Usage: node spec/recorded.mjs DIRECTORY');
  const source = resolve(process.argv[2]);
  const names = readdirSync(join(source, 'cases'));
  for (const path of ['conformance.cjs', ...names.map((name) => join('cases', name))]) {
    cpSync(join(source, path), join(stage, path));
  }
  // A file without its other half still names a topic, and fails to load.
  const topics = [...new Set(names.map((name) => `./cases/${name.replace(/\.(jsx|json)$/, '')}`))];
  writeFileSync(join(stage, 'recorded.test.js'), specFor(topics));
  const records = topics
    .flatMap((topic) => Object.values(JSON.parse(readFileSync(join(stage, `${topic}.json`), 'utf8'))))
    .flatMap(Object.values)
    .filter(Boolean).length;

  const results = await testTargets('all', ['--config', JSON.stringify(CONFIG), '--verbose=false']);
  summaries.push(...results);
  const agreed = summaries.reduce((total, { counts }) => total + (counts?.passed ?? 0), 0);
  console.log(`\n${agreed} of ${records} records agree, in ${topics.length} files`);
  const allPassed = summaries.every(({ verdict }) => verdict === 'PASS');
  if (allPassed && agreed !== records)
    throw new Error('Some records were not played: they have no case, or no target.');
}).finally(() => rmSync(stage, { recursive: true, force: true }));
