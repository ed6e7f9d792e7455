import { createHash } from 'node:crypto';
import { describeEffect } from '../../report/page-timeline';
import { plainMarkup, plainText } from '../../scenario/same-page';
import { applyEdit } from '../../trace/pages';
import type { Effect, Entry, Trace } from '../../trace/types';
import type { Recorded } from './recording';
import { gistOf } from './wording';

/** Something that the app or its user could notice. Two are alike if their keys are. */
export interface VisibleEvent extends Entry {
  kind: 'pages' | 'effects' | 'logs' | 'requests' | 'errors';
  key: string;
  /** Index into the trace's list of that kind; for a page, into its commits. */
  index: number;
}

export const hookKey = ({ component, kind }: Effect): string => `${kind} ${component}`;

/** The page after a commit, as it is compared. A run keeps only the text of the trees that are not on the page. */
function plainPage(markup: string, { kind, trace }: Recorded, index: number): string {
  const page = plainMarkup(markup);
  return kind === 'test' || page.replace(/<\/?div>/g, '') !== '' ? page : plainText(trace.commits[index]?.text ?? '');
}

export function pageAfter(part: Recorded, index: number): string {
  const markup = part.trace.commits.slice(0, index + 1).reduce((page, commit) => applyEdit(page, commit.page), '');
  return plainPage(markup, part, index);
}

/** One event for each commit that changes the page. */
function pageChanges(part: Recorded): VisibleEvent[] {
  let [markup, page] = ['', ''];
  return part.trace.commits.flatMap(({ move, order, page: edit }, index): VisibleEvent[] => {
    if (part.kind === 'test' && edit.remove === 0 && edit.insert === '') return [];
    markup = applyEdit(markup, edit);
    const before = page;
    page = plainPage(markup, part, index);
    if (page === before) return [];
    return [{ kind: 'pages', key: `page ${createHash('sha1').update(page).digest('base64')}`, index, move, order }];
  });
}

/** The visible events of a record, in order. `ignoredHooks` holds the `hookKey` of each effect to leave out. */
export function visibleEventsOf(part: Recorded, ignoredHooks: ReadonlySet<string>): VisibleEvent[] {
  const { effects, logs, requests, errors } = part.trace;
  const list = <T extends Entry>(kind: VisibleEvent['kind'], entries: T[], key: (entry: T) => string): VisibleEvent[] =>
    entries.map((entry, index) => ({ kind, key: key(entry), index, move: entry.move, order: entry.order }));
  return [
    ...pageChanges(part),
    ...list('effects', effects, describeEffect).filter(
      ({ index }) => !ignoredHooks.has(hookKey(effects[index] as Effect)),
    ),
    ...list('logs', logs, ({ text }) => `log: ${plainText(text)}`),
    ...list('requests', requests, ({ id }) => `${id} asked`),
    // React throws an error anew each time that it tries the render.
    ...list('errors', errors, ({ text }) => `uncaught error: ${gistOf(text)}`).filter(
      ({ key }, index, all) => key !== all[index - 1]?.key,
    ),
  ].sort((a, b) => a.order - b.order);
}

/** How many effects of each kind each component ran between its first commit and the next commit of anything. */
function effectsOnMount({ commits, effects }: Trace): Map<string, number> {
  const ends = new Map<string, number>();
  commits.forEach(({ components }, index) => {
    for (const component of components) {
      // Layout effects are recorded before their commit, and passive ones after it.
      if (!ends.has(`layout ${component}`)) ends.set(`layout ${component}`, commits[index]?.order ?? 0);
      if (!ends.has(`passive ${component}`)) ends.set(`passive ${component}`, commits[index + 1]?.order ?? Infinity);
    }
  });
  const counts = new Map([...ends.keys()].map((key) => [key, 0]));
  for (const effect of effects) {
    const key = hookKey(effect);
    if (effect.phase === 'run' && effect.order < (ends.get(key) ?? 0)) counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return counts;
}

export const isStrict = ({ renders }: Trace): boolean => renders.some(({ causes }) => causes.includes('strict mode'));

/**
 * Libraries imitate newer hooks with effects on an older React: every user of `useSyncExternalStore`'s shim has two
 * more on 17 than on 18. So effects are not compared for a component that mounts with another number of them.
 */
export function shimmedHooks(first: Trace, second: Trace): Set<string> {
  if (first.target.major === second.target.major) return new Set();
  const [a, b] = [effectsOnMount(first), effectsOnMount(second)];
  const doubles = (isStrict(first) || isStrict(second)) && first.target.concurrent !== second.target.concurrent;
  const isUnlike = (key: string, count: number): boolean => {
    const other = b.get(key) ?? count;
    return count !== other && !(doubles && (count === 2 * other || other === 2 * count));
  };
  return new Set([...a].filter(([key, count]) => isUnlike(key, count)).map(([key]) => key));
}
