// The one test file that Jest is given for the catalogue. Most of the cost of a scenario file is a new jsdom, a new
// Testing Library and a new React, so the files share those. React is replaced once it has warned or crashed,
// since it prints a warning only once.
import { dirname, join } from 'node:path';
import type { Host } from '../../browser/host';
import { HOST_KEY } from '../../browser/host-key';
import { formatRoam } from '../../report/roam/text';
import type { RoamResult } from '../../report/roam/types';
import { Channel } from '../channel';
import { deferAssertions } from './assertions';
import { type CataloguePlan, LOAD_FAILURE } from './plan';

const { files, mode, race, topic }: CataloguePlan = JSON.parse(process.env.INTERLEAVE_CATALOGUE as string);
const channel = new Channel(topic);

/** These replace the libraries while only titles are read, so that none is installed for a scenario that will not run. */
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
  const originals = { test, beforeEach, afterEach };
  Object.assign(globalThis, {
    test: Object.assign(titled('test'), { skip: titled('skip') }),
    beforeEach: hook('beforeEach'),
    afterEach: hook('afterEach'),
  });
  try {
    require(file);
  } finally {
    Object.assign(globalThis, originals);
  }
  return found;
}

/** Jest needs every title before the first test runs, so a file is loaded once for those, and again to be played. */
function declare(file: string): void {
  let live: Declaration[] = [];
  beforeAll(() => {
    reloadReactIfUsedUp();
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

/** Whether React has warned or crashed since it was loaded. */
let isUsedUp = false;

function reloadReactIfUsedUp(): void {
  if (isUsedUp) jest.resetModules();
  isUsedUp = false;
}

const host: Host = Reflect.get(globalThis, HOST_KEY);
if (mode === 'act') host.scheduling = mode;
host.onTrace = (trace) => {
  isUsedUp ||= trace.warnings.length + trace.errors.length > 0;
  channel.send({ test: host.test?.name, trace });
};

const testingLibrary: unknown = require('@testing-library/dom');
jest.doMock('@testing-library/dom', () => testingLibrary);
if (mode === 'act') deferAssertions();

for (const [path, library] of Object.entries(INERT_LIBRARIES)) jest.doMock(path, () => library);
for (const [topic, file] of Object.entries(files)) describe(topic, () => declare(file));
for (const path of Object.keys(INERT_LIBRARIES)) jest.dontMock(path);
jest.resetModules();

/** The libraries of the demo app need React 18, so an older target does without it. */
async function roamedDemo(race: string): Promise<string[]> {
  if (Number.parseInt(require('react').version, 10) < 18) return [];
  const { PREMISE, roamDemo } = require(join(dirname(race), 'demo', 'roam'));
  const result: RoamResult = await roamDemo();
  if (result.ok) throw new Error('The roam found no race.');
  return [`${PREMISE}\n\n${formatRoam(result)}`];
}

if (race) {
  test('the live race', async () => {
    reloadReactIfUsedUp();
    const { PREMISE, findRace } = require(race);
    const { failure } = await findRace();
    if (!failure) throw new Error('The search found no race.');
    channel.send([`${PREMISE}\n\n${failure.report}`, ...(await roamedDemo(race))].join('\n'));
  });
}
