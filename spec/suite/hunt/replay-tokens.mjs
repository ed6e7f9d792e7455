// Replays several tokens of a hunt in one run of the suite in the working directory, and prints the report as JSON.
// Usage: node replay-tokens.mjs RUNNER TOKEN...
import { findRunner } from '../../../dist/harness/runners/find-runner.js';
import { withScratch } from '../../../dist/harness/runners/results-file.js';
import { hunt } from '../../../dist/harness/suite/hunt/hunt.js';
import { parseHuntToken } from '../../../dist/harness/suite/hunt/token.js';

const [name, ...tokens] = process.argv.slice(2);
const runner = findRunner(process.cwd(), name);
// The other files have no finding, or are written for the other runner.
const args = ['mocks.test', 'server.test', 'streams.test', `${name}-habits`];
if (name === 'jest') args.push('overtaking.test', 'state.test');
const options = { seed: 1, runs: 12, replay: tokens.map(parseHuntToken), onProgress() {} };
const [report] = await withScratch((scratch) => hunt({ runner, args, scratch }, options));
console.log(JSON.stringify(report));
