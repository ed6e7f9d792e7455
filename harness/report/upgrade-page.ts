import { formatPage } from './page';
import { timelineOf } from './page-timeline';
import { knownFacts, placeOf } from './test-lists';
import { caveats, groupByCause, titleOf } from './upgrade-groups';
import { type TestReport, type UpgradeReport, VERDICTS } from './upgrade-types';
import type { RunView, Subject } from './viewer/model';

function subjectOf(test: TestReport, group: string, report: UpgradeReport): Subject {
  const side = (name: 'from' | 'to'): RunView => {
    const [trace, excerpt] = [test.traces?.[name], test.difference?.[name]];
    return {
      title: report[name].title,
      excerpt: excerpt?.text,
      failure: test.failure?.[name],
      timeline: trace && {
        ...timelineOf(trace, excerpt?.move === undefined ? [] : [excerpt.move]),
        opening: excerpt?.commit,
      },
    };
  };
  const facts = knownFacts({
    Where: test.component ? `${test.component}, in ${placeOf(test)}` : placeOf(test),
    Cause: test.cause,
    Evidence: test.evidence,
    'Usual fix': test.fix,
    'Differs in': test.difference?.aspects.join(', '),
    Renders: test.difference ? undefined : `${test.renders.from} and ${test.renders.to}`,
  });
  return {
    title: test.name,
    verdict: test.verdict,
    group,
    facts,
    sides: test.verdict === 'same' ? [] : [side('from'), side('to')],
  };
}

/** An upgrade as one self-contained HTML page. */
export function formatUpgradePage(report: UpgradeReport): string {
  return formatPage({
    title: titleOf(report),
    note: caveats(report).join(' '),
    verdicts: VERDICTS.filter((verdict) => report.tests.some((test) => test.verdict === verdict)),
    subjects: groupByCause(report.tests).flatMap(({ cause, tests, components }) =>
      components.flatMap(([, own]) => own.map((test) => subjectOf(test, `${cause} (${tests.length})`, report))),
    ),
  });
}
