// `npm test`: the specs of the `node` project once, then those of the `page` project on every target.
import { concludeTests, testTargets } from '../dist/harness/cli/test-command.js';

const extra = process.argv.slice(2);
// A filter may match in only one of the projects. If it matches in neither, the count below says so.
const argsFor = (project) => [`--selectProjects=${project}`, '--passWithNoTests', ...extra];
const summaries = [];
let exitCode = 1;

try {
  // Jest's list options take every word up to the next option, so `--passWithNoTests` also ends the list.
  const [node] = await testTargets(undefined, argsFor('node'));
  summaries.push({ ...node.summary, target: 'Node' });
  summaries.push(...(await testTargets('all', argsFor('page'))).map(({ summary }) => summary));
  exitCode = concludeTests(summaries, process.stdout);
} catch (error) {
  console.error(error.message);
  summaries.push({ verdict: 'ERROR' });
  exitCode = error.exitCode ?? 2;
}

const sum = (count) => summaries.reduce((total, summary) => total + count(summary), 0);
const passed = sum(({ counts }) => counts?.passed ?? 0);
// A Jest that broke down without a failed test must not read as "0 failed".
const failed = sum(({ counts, verdict }) => counts?.failed || (verdict === 'PASS' ? 0 : 1));
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = exitCode || (passed === 0 ? 1 : 0);
