import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type InstalledTarget, installTargets, traceTarget } from '../../../harness/runners/targets/target';
import { judgeUpgrade } from '../../../harness/suite/upgrade/judge';
import type { PlayedTest } from '../../../harness/suite/upgrade/played';
import { ROOT, workspace } from '../../cli/workspace';

// They start programs that lie beside them, so they have to be the compiled ones.
const { recordSuite } = require('../../../dist/harness/suite/upgrade/played');
const { findRunner } = require('../../../dist/harness/runners/find-runner');

const CASES = join(ROOT, 'spec/chromium/cases');
const TOPICS = 'scenarios/(batching|class-state|effects|event-loop|hook-state|memoisation|races)/';

const records: Record<string, Record<string, unknown>> = Object.assign(
  {},
  ...readdirSync(CASES).flatMap((name) =>
    name.endsWith('.json') ? [JSON.parse(readFileSync(join(CASES, name), 'utf8'))] : [],
  ),
);

/** In these Chromium counts one more call, which React makes to build the stack of a warning. */
const CALLED_FOR_A_STACK = [
  'object-dependencies',
  'hook-inside-effect',
  'partial-object-replaces-state',
  'fetch-in-render',
];

const played = new Map<string, Promise<[InstalledTarget, PlayedTest[]]>>();

function play(name: string): Promise<[InstalledTarget, PlayedTest[]]> {
  const record = async (): Promise<[InstalledTarget, PlayedTest[]]> => {
    const [target] = installTargets(name) as [InstalledTarget];
    const args = [`--rootDir=${ROOT}`, '--selectProjects=page', '--runInBand', `--testPathPatterns=${TOPICS}`];
    const files = await recordSuite({
      runner: findRunner(ROOT),
      target,
      args,
      scratch: workspace(),
      selection: {},
    });
    return [target, files.flatMap((file) => file.read()).filter(({ status }) => status !== 'skipped')];
  };
  if (!played.has(name)) played.set(name, record());
  return played.get(name) as ReturnType<typeof record>;
}

/** Model-labelled, from the scenarios' sources. Every other one whose records differ from 17 to 18 is about batching. */
const CAUSES: [string, string, Record<string, string[]>][] = [
  [
    '16',
    '17',
    {
      'an effect returns something that is not a cleanup': ['async-effect-callback'],
      'capture and bubble as separate listeners': ['capture-then-bubble'],
      'event pooling': ['event-read-in-updater'],
      'events delegated to the root': ['stop-propagation-and-document'],
      'passive cleanup after unmount': [
        'cleanup-timing-on-unmount',
        'dependency-arrays',
        'interval-outlives-component',
        'key-bumped-in-effect',
      ],
    },
  ],
  [
    '17',
    '18',
    {
      'an effect returns something that is not a cleanup': ['async-effect-callback'],
      'effects flushed at the end of a discrete event': [
        'click-outside-sees-opening-click',
        'layout-effect-corrects-in-same-task',
      ],
      'no more warning for an update after unmount': ['class-response-after-unmount', 'interval-outlives-component'],
      'passive effects flushed in another task': ['passive-effect-after-timer'],
      'removed API: defaultProps on functions': ['default-value-dependency'],
      'renders that bail out': ['hook-toggles-in-one-handler'],
      "StrictMode's double effects": ['strict-mode-doubles'],
    },
  ],
  [
    '18',
    '19',
    {
      'error reporting': ['async-effect-callback', 'hook-inside-effect', 'set-state-arguments'],
      'passive effects flushed in another task': ['passive-effect-after-timer'],
      'removed API: defaultProps on functions': ['default-value-dependency'],
      "Suspense's 300 ms throttle": ['suspense-reveal'],
    },
  ],
];

test.each(CAUSES)('from %s to %s, what differs in Chromium is changed, with its cause', async (from, to, causes) => {
  const [[older, before], [newer, after]] = [await play(from), await play(to)];
  const targets = { from: traceTarget(older), to: traceTarget(newer) };
  const found: Record<string, string | undefined> = {};
  const expected = Object.fromEntries(Object.entries(causes).flatMap(([cause, ids]) => ids.map((id) => [id, cause])));
  for (const test of before) {
    const id = test.name.split(/[:/]/)[0] as string;
    const other = after.find(({ name }) => name === test.name);
    if (!other || !records[id]) continue;
    const { verdict, cause } = judgeUpgrade({ from: test, to: other }, targets);
    if (verdict !== 'same') found[id] = verdict === 'changed' ? cause : verdict;
    const differs = JSON.stringify(records[id][from]) !== JSON.stringify(records[id][to]);
    if (differs && !CALLED_FOR_A_STACK.includes(id)) expected[id] ??= 'automatic batching';
  }
  expect(found).toEqual(expected);
});
