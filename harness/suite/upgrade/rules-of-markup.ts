import { comparedValues, messageLines } from '../../report/failure-text';
import { plainMarkup } from '../../scenario/same-page';
import { applyEdit } from '../../trace/pages';
import type { ComparedRun } from './compare';
import { type ChangedTest, failureIn, quote, type Rule, reaches } from './evidence';
import { pageAfter } from './visible-events';

const START_TAG = /<([a-z][^\s/>]*)((?: [^\s=>]+="[^"]*")+)\/?>/g;
const ATTRIBUTE = / [^\s=>]+="[^"]*"/g;

/** Pairs of markup that should have been equal: the first pages that differ, and the values of a failed assertion. */
export function differingMarkup(facts: ChangedTest): [string, string][] {
  const pairs = [comparedValues(failureIn(facts) ?? '')];
  const { traces } = facts;
  if (traces?.differsAt === undefined) return pairs;
  const pageOf = (run: ComparedRun, length: number): string =>
    pageAfter(run, run.events.slice(0, length).findLast(({ kind }) => kind === 'pages')?.index ?? -1);
  const shared = pageOf(traces.older, traces.differsAt);
  const older = pageOf(traces.older, traces.differsAt + 1);
  const newer = pageOf(traces.newer, traces.differsAt + 1);
  // If a commit changes nothing on one target, that target's next page belongs to a later commit.
  return [[older, newer], [older, shared], [shared, newer], ...pairs];
}

/** The first match of `pattern` that only one of the two has, if nothing but the patterns in `known` sets them apart. */
export function onlyDifference(pair: [string, string], pattern: RegExp, known: RegExp[]): string | undefined {
  const everywhere = ({ source, flags }: RegExp): RegExp => new RegExp(source, `${flags}g`);
  const matchesIn = (text: string): string[] => text.match(everywhere(pattern)) ?? [];
  const [first, second] = [matchesIn(pair[0]), matchesIn(pair[1])];
  const own = first.find((match, at) => match !== second[at]) ?? second[first.length];
  const rest = (text: string): string =>
    plainMarkup(known.reduce((left, each) => left.replace(everywhere(each), ''), text).replaceAll('/>', '>'));
  return own !== undefined && rest(pair[0]) === rest(pair[1]) ? own : undefined;
}

/** Pages are compared with their attributes sorted, so this shows only in the failure of a test that compares text. */
export const ATTRIBUTE_ORDER: Rule = {
  cause: 'attributes come in another order',
  fix: 'React 19 sets type, name and value of an <input>, and src of an <img>, after the other attributes. Update the expected markup, or assert on single attributes.',
  isNewer: true,
  find(facts) {
    if (!reaches(facts, 19)) return undefined;
    const message = messageLines(failureIn(facts) ?? '')
      .join('\n')
      .replaceAll('\\"', '"');
    const lastPages = (facts.traces ? [facts.traces.older, facts.traces.newer] : []).map(({ trace }) =>
      trace.commits.reduce((page, commit) => applyEdit(page, commit.page), ''),
    );
    const spellings = new Map<string, string>();
    for (const [tag, name, attributes = ''] of [message, ...lastPages].join('\n').matchAll(START_TAG)) {
      const key = `${name}${attributes.match(ATTRIBUTE)?.sort()}`;
      const other = spellings.get(key) ?? tag;
      if (!other.includes(attributes) && message.includes(other))
        return { evidence: `One React writes ${quote(other)}, and the other ${quote(tag)}.` };
      spellings.set(key, other);
    }
    return undefined;
  },
};
