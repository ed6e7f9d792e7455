import type { Cell, ScenarioRow } from '../../report/scenario-cells';
import { LOAD_FAILURE, type TraceRecord } from '../../runners/catalogue/plan';
import type { CatalogueResult } from '../../runners/catalogue/play';
import type { TestOutcome } from '../../runners/runner';
import { parseTitle } from './scenario-titles';

const ABSENT: Cell = { status: 'not applicable', needs: 'another target' };

function cellOf({ title, groups, status, failures }: TestOutcome, records: readonly TraceRecord[]): Cell {
  if (status === 'skipped') return { status: 'not applicable', needs: parseTitle(title).needs ?? 'its skip removed' };
  const fullName = [...groups, title].join(' ');
  const traces = records.filter(({ test }) => test === fullName).map(({ trace }) => trace);
  return status === 'passed' ? { status, traces } : { status, traces, failure: failures.join('\n') };
}

/** Turns the results of each target into rows, in the order of the tests. */
export function scenarioRows(played: readonly CatalogueResult[], isSelected: (id: string) => boolean): ScenarioRow[] {
  const rows = new Map<string, ScenarioRow>();
  played.forEach(({ tests, traces }, column) => {
    const seen = new Map<string, number>();
    for (const test of tests) {
      const { id, sentence } = parseTitle(test.title);
      if (id !== LOAD_FAILURE && !isSelected(id)) continue;
      const topic = test.groups[0] ?? '';
      const name = `${topic} ${id}`;
      // Tests that share an id get a row each, so that neither hides the other's failure.
      seen.set(name, (seen.get(name) ?? 0) + 1);
      const key = `${name} ${seen.get(name)}`;
      const row = rows.get(key) ?? { topic, id, sentence, cells: played.map((): Cell => ABSENT) };
      row.cells[column] = cellOf(test, traces);
      rows.set(key, row);
    }
  });
  return [...rows.values()];
}
