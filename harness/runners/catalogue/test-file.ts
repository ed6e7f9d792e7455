// The one test file that Jest is given for the catalogue. Most of the cost of a scenario file is a new jsdom, a new
// Testing Library and a new React, so the files share those. React is replaced once it has warned or crashed,
// since it prints a warning only once.
import { appendFileSync, writeFileSync } from 'node:fs';
import type { Host } from '../../browser/host';
import { HOST_KEY } from '../../browser/host-key';
import { deferAssertions } from './assertions';
import { type CataloguePlan, LOAD_FAILURE, RACE_FILE, TRACES_FILE } from './plan';

const { files, mode, race, directory }: CataloguePlan = JSON.parse(process.env.INTERLEAVE_CATALOGUE as string);

/** Titles need no library, and nobody should wait for the install of one that their pattern does not select. */
const INERT_LIBRARIES = {
  '../../enzyme': { withEnzyme: () => ({}) },
  '../../packages': { loadPackages: () => () => ({}) },
};

interface Declaration {
  kind: 'test' | 'skip' | 'beforeEach' | 'afterEach';
  title: string;
  body(): unknown;
}

/** What a scenario file declares, with the modules that are loaded now. It may use only these four functions. */
function declarationsIn(file: string): Declaration[] {
  const found: Declaration[] = [];
  const titled = (kind: Declaration['kind']) => (title: string, body: () => unknown) =>
    found.push({ kind, title, body });
  const hook = (kind: Declaration['kind']) => (body: () => unknown) => found.push({ kind, title: '', body });
  const jests = { test, beforeEach, afterEach };
  Object.assign(globalThis, {
    test: Object.assign(titled('test'), { skip: titled('skip') }),
    beforeEach: hook('beforeEach'),
    afterEach: hook('afterEach'),
  });
  try {
    require(file);
  } finally {
    Object.assign(globalThis, jests);
  }
  return found;
}

/** Jest needs every title before the first test runs, so a file is loaded once for those, and again to be played. */
function declare(file: string): void {
  let live: Declaration[] = [];
  beforeAll(() => {
    renewSpoiltReact();
    live = declarationsIn(file);
  });
  try {
    declarationsIn(file).forEach(({ kind, title }, index) => {
      const body = async (): Promise<void> => void (await live[index]?.body());
      if (kind === 'test') test(title, body);
      else if (kind === 'skip') test.skip(title, body);
      else globalThis[kind](body);
    });
  } catch (error) {
    test(`${LOAD_FAILURE}: it does not load`, () => Promise.reject(error));
  }
}

let spoilt = false;

function renewSpoiltReact(): void {
  if (spoilt) jest.resetModules();
  spoilt = false;
}

const host: Host = Reflect.get(globalThis, HOST_KEY);
if (mode === 'act') host.scheduling = mode;
host.onTrace = (trace) => {
  spoilt ||= trace.warnings.length + trace.errors.length > 0;
  appendFileSync(`${directory}/${TRACES_FILE}`, `${JSON.stringify({ test: host.test?.name, trace })}\n`);
};

const testingLibrary: unknown = require('@testing-library/dom');
jest.doMock('@testing-library/dom', () => testingLibrary);
if (mode === 'act') deferAssertions();

for (const [path, library] of Object.entries(INERT_LIBRARIES)) jest.doMock(path, () => library);
for (const [topic, file] of Object.entries(files)) describe(topic, () => declare(file));
for (const path of Object.keys(INERT_LIBRARIES)) jest.dontMock(path);
jest.resetModules();

if (race) {
  test('the live race', async () => {
    renewSpoiltReact();
    const { PREMISE, findRace } = require(race);
    const { failure } = await findRace();
    if (!failure) throw new Error('The search found no race.');
    writeFileSync(`${directory}/${RACE_FILE}`, `${PREMISE}\n\n${failure.report}`);
  });
}
