import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as interleave from 'react-interleave';

const conformance = require('./conformance.cjs');

// Some cases use deprecated lifecycle methods on purpose.
beforeAll(() => jest.spyOn(console, 'warn').mockImplementation(() => {}));

for (const file of readdirSync(join(__dirname, 'cases')).filter((name) => name.endsWith('.jsx'))) {
  const topic = file.replace('.jsx', '');
  describe(`agrees with Chromium on ${topic}`, () => {
    conformance(interleave, require(`./cases/${file}`).cases, require(`./cases/${topic}.json`));
  });
}
