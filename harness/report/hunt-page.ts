import { formatDiagnosis } from './diagnosis/text';
import { describeReact } from './failure';
import { findingsByLine, type LineFinding } from './hunt-findings';
import { huntCaveats, huntTally, placeOfHuntedTest, shortMessage } from './hunt-text';
import { HUNT_VERDICTS, type HuntedTest, type HuntReport } from './hunt-types';
import { formatPage } from './page';
import { openedWhereTheyPart, timelineOf } from './page-timeline';
import { knownFacts } from './test-lists';
import type { Subject } from './viewer/model';

function sidesOf({ trace, passing, marked = [] }: HuntedTest): Subject['sides'] {
  if (!trace) return [];
  const timeline = timelineOf(trace, marked);
  if (!passing) return [{ title: describeReact(trace), timeline }];
  return openedWhereTheyPart(
    { title: 'The order that passes', timeline: timelineOf(passing, []) },
    { title: `The order that fails, on ${describeReact(trace)}`, timeline },
  );
}

function subjectOf(test: LineFinding): Subject {
  const { name, verdict, diagnosis } = test;
  const facts = knownFacts({
    Where: placeOfHuntedTest(test),
    Order: test.headline,
    Mend: test.advice,
    Replay: test.replay,
    'Also reached by': test.alsoReachedBy.map(({ name }) => name).join('; '),
    Runs: String(test.runs),
  });
  return {
    title: name,
    verdict,
    group: verdict,
    facts,
    diagnosis: diagnosis && formatDiagnosis(diagnosis),
    message: test.headline ? shortMessage(test) : test.reason,
    sides: sidesOf(test),
  };
}

/** One finding as a self-contained HTML page. */
export function formatFindingPage(test: HuntedTest): string {
  return formatPage({ title: test.headline ?? test.name, subjects: [subjectOf({ ...test, alsoReachedBy: [] })] });
}

/** A whole hunt as one. */
export function formatHuntPage(report: HuntReport): string {
  const subjects = HUNT_VERDICTS.flatMap((verdict) => findingsByLine(report, verdict).map(subjectOf));
  const verdicts = HUNT_VERDICTS.filter((verdict) => subjects.some((subject) => subject.verdict === verdict));
  return formatPage({
    title: `Hunt of ${huntTally(report)}`,
    note: huntCaveats(report).join(' '),
    verdicts,
    subjects,
  });
}
