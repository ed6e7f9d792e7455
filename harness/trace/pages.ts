import type { PageEdit, Trace } from './types';

/** The one splice that turns `before` into `after`. */
export function editBetween(before: string, after: string): PageEdit {
  const room = Math.min(before.length, after.length);
  let at = 0;
  while (at < room && before[at] === after[at]) at++;
  let kept = 0;
  while (kept < room - at && before[before.length - 1 - kept] === after[after.length - 1 - kept]) kept++;
  return { at, remove: before.length - at - kept, insert: after.slice(at, after.length - kept) };
}

export function applyEdit(page: string, { at, remove, insert }: PageEdit): string {
  return page.slice(0, at) + insert + page.slice(at + remove);
}

/** The body's markup after each commit. */
export function pagesOf({ commits }: Pick<Trace, 'commits'>): string[] {
  let page = '';
  return commits.map((commit) => {
    page = applyEdit(page, commit.page);
    return page;
  });
}
