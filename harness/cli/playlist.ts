// The one test file that Jest is given for the catalogue. Most of the cost of a scenario file is a new jsdom and
// a new Testing Library, so the files share those. Each still gets its own React, which prints a warning only once.
import { writeFileSync } from 'node:fs';
import { deferAssertions } from './scenario-assertions';
import { CATALOGUE_DIRECTORY, LOAD_FAILURE, type Playlist, SPEC_SUFFIX } from './scenario-titles';

const OWN_MODULES = ['react', 'react-dom'];

const { topics, mode, raceFile }: Playlist = JSON.parse(process.env.INTERLEAVE_PLAYLIST as string);

if (mode === 'act') deferAssertions();
if (mode === 'list') {
  // Titles need no library, and nobody should wait for the install of one that their pattern does not select.
  jest.doMock('../enzyme', () => ({ withEnzyme: () => ({}) }));
  jest.doMock('../packages', () => ({ loadPackages: () => () => ({}) }));
}

const testingLibrary: unknown = require('@testing-library/dom');
jest.doMock('@testing-library/dom', () => testingLibrary);

function load(topic: string): void {
  jest.resetModules();
  try {
    require(`${CATALOGUE_DIRECTORY}/${topic}${SPEC_SUFFIX}`);
  } catch (error) {
    test(`${LOAD_FAILURE}: it does not load`, () => Promise.reject(error));
  }
}

for (const topic of topics) {
  describe(topic, () => {
    // Every file is loaded before any test runs, and by then the registry holds the last file's React.
    beforeAll(() => {
      jest.resetModules();
      for (const { name, module } of own) jest.doMock(name, () => module);
    });
    load(topic);
    const own = OWN_MODULES.map((name) => ({ name, module: require(name) as unknown }));
  });
}

if (raceFile) {
  test('the live race', async () => {
    const { PREMISE, findRace } = require(`${CATALOGUE_DIRECTORY}/live-race`);
    const { failure } = await findRace();
    if (!failure) throw new Error('The search found no race.');
    writeFileSync(raceFile, `${PREMISE}\n\n${failure.report}`);
  });
}
