import type { Acceptance } from '../../report/formats/accepted-file';
import type { TestReport, UpgradeReport } from '../../report/upgrade-types';
import { groupBy } from '../../trace/group-by';

const keyOf = ({ file, name, project }: Acceptance | TestReport): string =>
  JSON.stringify(
    [file.replaceAll('\\', '/').replace(/^\.\//, ''), name.trim(), project].map((text) => text?.normalize()),
  );

/** The accepted changes that apply to these two targets, grouped by test. */
function entriesFor({ from, to }: UpgradeReport, entries: readonly Acceptance[]): Map<string, Acceptance[]> {
  const own = entries.filter(
    (entry) => (entry.from ?? from.label) === from.label && (entry.to ?? to.label) === to.label,
  );
  return groupBy(own, keyOf);
}

function covers({ fingerprint, verdict }: Acceptance, test: TestReport): boolean {
  return (
    test.verdict !== 'same' &&
    (verdict ?? test.verdict) === test.verdict &&
    (fingerprint ?? test.fingerprint) === test.fingerprint
  );
}

/**
 * Marks the tests that an entry accepts. Returns the outdated entries, whose test ran and no longer has that change.
 */
export function markAccepted(report: UpgradeReport, entries: readonly Acceptance[]): Acceptance[] {
  const byTest = entriesFor(report, entries);
  const stale = new Set(report.tests.flatMap((test) => byTest.get(keyOf(test)) ?? []));
  for (const test of report.tests) {
    for (const entry of byTest.get(keyOf(test))?.filter((each) => covers(each, test)) ?? []) {
      test.accepted = true;
      stale.delete(entry);
    }
  }
  return [...stale];
}

/** Adds an entry for every broken or changed test. Entries for tests that did not run are kept, and so are notes. */
export function acceptAll(report: UpgradeReport, entries: readonly Acceptance[]): Acceptance[] {
  const stale = new Set(markAccepted(report, entries));
  const notes = new Map([...stale].map((entry) => [keyOf(entry), entry.note]));
  const added = report.tests
    .filter(({ verdict, accepted }) => !accepted && (verdict === 'broken' || verdict === 'changed'))
    .map((test): Acceptance => {
      const { file, name, project, verdict, cause, fingerprint } = test;
      const [from, to] = [report.from.label, report.to.label];
      return { file, name, project, from, to, verdict, cause, fingerprint, note: notes.get(keyOf(test)) };
    });
  return [...entries.filter((entry) => !stale.has(entry)), ...added];
}
