import { readFileSync } from 'node:fs';
import { check } from 'react-interleave';
import { busy } from '../../spec/scenario/explore/races/busy-app';
import { RACES } from '../../spec/scenario/explore/races/busy-races';
import { scenarioOf } from '../../spec/scenario/explore/races/script';
import { MORE_RACES } from '../busy/more-races';
import { report } from '../measure';
import { PLANTED } from '../search/planted';

// Model-labelled, from the source of each race: the kinds that are right for it, and code that is on its guilty line.
// `unknown` is never wrong. A race with no entry has no guilty line in the app, and any other kind is wrong for it.
const LABELS = [
  [/keys: a reply/, ['stale reply'], 'setResult(value)'],
  ['guards only its first request', ['stale reply'], 'setText(name)'],
  ['a stale reply comes last', ['stale reply'], 'setResult(reply)'],
  ['between close and reopen', ['stuck'], 'setBody(reply)'],
  ['undoes a rename', ['lost update'], 'setTitle(reply)'],
  ['in a plain variable', ['stale reply'], '(token = '],
  ['rolls back a later edit', ['lost update'], 'setValue(before)'],
  ['after its timeout', [], 'error: fixed'],
  ['debounced draft', ['lost update'], '(draft = value)'],
  ['overwrite what was typed', ['lost update'], 'setCity(value)'],
  ['hides the spinner', ['stuck', 'stale reply'], 'add(part === 2)'],
  ['brings a deleted row back', ['stale reply'], 'setShown(reply)'],
  ['second step of a waterfall', ['stale reply'], 'setShown(id)'],
  ['middle of a transition', ['tearing'], 'store.rate = rate'],
];

const ALL = [
  ...PLANTED.map(({ name, script }) => ({ name, scenario: scenarioOf(script) })),
  ...Object.entries({ ...RACES, ...MORE_RACES }).map(([name, race]) => ({ name, scenario: busy(race, false) })),
];

test.each(ALL)('$name', async ({ name, scenario }) => {
  const { kind, sites } = (await check(scenario)).failure.diagnosis;
  const [, kinds = [], code] = LABELS.find(([pattern]) => name.match(pattern)) ?? [];
  const line = sites[0] && readFileSync(sites[0].file, 'utf8').split('\n')[sites[0].line - 1];
  const isRightKind = kind === 'unknown' || kinds.includes(kind);
  report({ name, kind, isRightKind, hasLine: Boolean(code), namesLine: Boolean(code && line?.includes(code)) });
});
