import type { FileOutcome, TestOutcome } from '../hosts/jest/outcome';
import type { TraceRecord } from '../hosts/jest/run-jest';
import type { Cell, ScenarioRow } from '../report/scenario-cells';
import { parseTitle, topicOf } from './scenario-titles';

/** The catalogue's results on one target. */
export interface Played {
  files: FileOutcome[];
  traces: TraceRecord[];
}

/** Stands for a file in the table when it has failed outside its tests. */
const WHOLE_FILE = '(the file)';

function cellOf(test: TestOutcome, path: string, records: readonly TraceRecord[]): Cell {
  const { title, fullName, status, failures } = test;
  if (status === 'skipped') return { status: 'not applicable', needs: parseTitle(title).needs ?? 'its skip removed' };
  const traces = records
    .filter((record) => record.file === path && (record.test === title || record.test === fullName))
    .map(({ trace }) => trace);
  return status === 'passed' ? { status, traces } : { status, traces, failure: failures.join('\n') };
}

/** Turns the results of each target into rows, in the order of files and of the tests in them. */
export function scenarioRows(played: readonly Played[], isSelected: (id: string) => boolean): ScenarioRow[] {
  const paths = [...new Set(played.flatMap(({ files }) => files.map(({ path }) => path)))].sort();
  return paths.flatMap((path) => {
    const files = played.map((each) => each.files.find((file) => file.path === path));
    const rows = new Map<string, ScenarioRow>();
    const rowFor = (key: string, id: string, sentence: string): ScenarioRow => {
      const absent = (file?: FileOutcome): Cell =>
        file?.error && id === WHOLE_FILE
          ? { status: 'failed', traces: [], failure: file.error }
          : { status: 'not applicable', needs: file?.error ? 'its file to load' : 'another target' };
      const row = rows.get(key) ?? { topic: topicOf(path), id, sentence, cells: files.map(absent) };
      rows.set(key, row);
      return row;
    };
    files.forEach((file, column) => {
      if (file?.error) rowFor(WHOLE_FILE, WHOLE_FILE, 'it failed outside its tests');
      const seen: string[] = [];
      for (const test of file?.tests ?? []) {
        const { id, sentence } = parseTitle(test.title);
        if (!isSelected(id)) continue;
        // Tests that share an id get a row each, so that neither hides the other's failure.
        const key = `${id} ${seen.filter((each) => each === id).length}`;
        seen.push(id);
        rowFor(key, id, sentence).cells[column] = cellOf(test, path, played[column]?.traces ?? []);
      }
    });
    return [...rows.values()];
  });
}
