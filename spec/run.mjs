// `npm test`: the specs of the `node` project once, then those of the `page` project on every target.
// With `--install` or `--browser` first, those of that project alone. Other arguments go to Jest.
import { testTargets } from '../dist/harness/cli/test-command.js';
import { conclude } from './conclude.mjs';

const alone = /^--(install|browser)$/.exec(process.argv[2])?.[1];
const extra = process.argv.slice(alone ? 3 : 2);

async function play(project, targets, label) {
  // A filter may match in only one of the projects. If it matches in neither, the count says so.
  // Jest's list options take every word up to the next option, so `--passWithNoTests` also ends the list.
  const results = await testTargets(targets, [`--selectProjects=${project}`, '--passWithNoTests', ...extra]);
  return results.map((summary) => ({ ...summary, target: label ?? summary.target }));
}

await conclude(async (summaries) => {
  summaries.push(...(await play(alone ?? 'node', undefined, `Node ${process.versions.node}`)));
  if (!alone) summaries.push(...(await play('page', 'all')));
});
