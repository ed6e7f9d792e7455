// The one test file that Jest is given for the catalogue. Most of the cost of a scenario file is a new jsdom and
// a new Testing Library, so the files share those. Each still gets its own React, which prints a warning only once.
import { CATALOGUE_DIRECTORY, LOAD_FAILURE, SPEC_SUFFIX } from './scenario-titles';

const OWN_MODULES = ['react', 'react-dom'];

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

for (const topic of JSON.parse(process.env.INTERLEAVE_TOPICS as string) as string[]) {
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
