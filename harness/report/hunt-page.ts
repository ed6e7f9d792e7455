import { describeReact } from './failure';
import { huntCaveats, huntTally, placeOfHuntedTest, shortMessage, withVerdict } from './hunt-text';
import { HUNT_VERDICTS, type HuntedTest, type HuntReport } from './hunt-types';
import { formatPage } from './page';
import { timelineOf } from './page-timeline';
import { knownFacts } from './test-lists';
import type { Subject } from './viewer/model';

function subjectOf(test: HuntedTest): Subject {
  const { name, verdict, trace, marked = [] } = test;
  const facts = knownFacts({
    Where: placeOfHuntedTest(test),
    Order: test.headline,
    Mend: test.advice,
    Replay: test.replay,
    Runs: String(test.runs),
  });
  return {
    title: name,
    verdict,
    group: verdict,
    facts,
    message: test.headline ? shortMessage(test) : test.reason,
    sides: trace ? [{ title: describeReact(trace), timeline: timelineOf(trace, marked) }] : [],
  };
}

/** One finding as a self-contained HTML page. */
export function formatFindingPage(test: HuntedTest): string {
  return formatPage({ title: test.headline ?? test.name, subjects: [subjectOf(test)] });
}

/** A whole hunt as one. */
export function formatHuntPage(report: HuntReport): string {
  const verdicts = HUNT_VERDICTS.filter((verdict) => withVerdict(report, verdict).length > 0);
  return formatPage({
    title: `Hunt of ${huntTally(report)}`,
    note: huntCaveats(report).join(' '),
    verdicts,
    subjects: verdicts.flatMap((verdict) => withVerdict(report, verdict).map(subjectOf)),
  });
}
