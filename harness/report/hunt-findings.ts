import { groupBy } from '../trace/group-by';
import { placeOfSite } from './diagnosis/text';
import type { HuntedTest, HuntReport, HuntVerdict } from './hunt-types';

/** A finding, as the test that shows it best, with the other tests that reach the same line. */
export interface LineFinding extends HuntedTest {
  alsoReachedBy: HuntedTest[];
}

/** A test once for each of its findings. */
function findingsOf(test: HuntedTest): HuntedTest[] {
  const { name, file, line, project, runs, accepted, token = '', replay, others = [] } = test;
  const common = { name, file, line, project, runs, accepted };
  return [test, ...others.map((other) => ({ ...common, ...other, replay: replay?.replace(token, other.token ?? '') }))];
}

/** The findings with a verdict, one for each guilty line. A failed assertion shows a race best, so such a test goes first. */
export function findingsByLine({ tests }: HuntReport, wanted: HuntVerdict): LineFinding[] {
  const findings = tests.flatMap(findingsOf).filter(({ verdict }) => verdict === wanted);
  const groups = groupBy(findings, (test) => {
    const [site] = test.diagnosis?.sites ?? [];
    return site ? `${placeOfSite(site)} ${Boolean(test.accepted)}` : test;
  });
  return [...groups.values()].map((group) => {
    const best = group.find(({ message }) => message) ?? group.find(({ trace }) => trace) ?? (group[0] as HuntedTest);
    return { ...best, alsoReachedBy: group.filter((test) => test !== best) };
  });
}
