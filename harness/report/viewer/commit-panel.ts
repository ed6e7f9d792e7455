import { applyEdit } from '../../trace/pages';
import type { FieldSnapshot } from '../../trace/types';
import { element, list } from './element';
import { inertCopy } from './inert-copy';
import type { CommitView, Step, Timeline } from './model';

/** Every so many pages are kept, as all of a long trace's would not fit in memory. */
const KEEP_EVERY = 64;
const CONTEXT = 400;
const MAX_INSERT = 20_000;

/** The page, its markup and the render causes at one commit. */
export class CommitPanel {
  readonly node = element('div', 'detail');
  private readonly kept = [''];

  constructor(private readonly timeline: Timeline) {}

  /** `index` is -1 before the first commit. */
  show(step: Step, index: number): void {
    const { commits, steps, fields } = this.timeline;
    const commit = commits[index];
    const notes = list(
      'ol',
      'notes',
      step.notes.map((note) => element('li', '', note)),
    );
    const move = [element('h4', '', `Move ${step.move}, at ${step.atMs} ms`), notes];
    if (!commit) {
      this.node.replaceChildren(element('h4', 'position', 'Before the first commit'), ...move);
      return;
    }
    const earlier = steps[commit.step] === step ? '' : ', from an earlier move';
    const markup = this.pageAfter(index);
    const renders = commit.renders.map(([component, causes]) =>
      element('li', '', element('b', '', component), ` ${causes}`),
    );
    this.node.replaceChildren(
      element('h4', 'position', `Commit ${index + 1} of ${commits.length}${earlier}`),
      preview(markup || commit.text, markup !== '', fields?.findLast((it) => it.move <= step.move)?.values),
      list('ul', 'renders', renders),
      changedMarkup(markup, commit),
      ...move,
    );
  }

  private pageAfter(index: number): string {
    const start = Math.min(Math.floor(index / KEEP_EVERY), this.kept.length - 1);
    let page = this.kept[start] as string;
    for (let at = start * KEEP_EVERY; at <= index; at++) {
      if (at === this.kept.length * KEEP_EVERY) this.kept.push(page);
      page = applyEdit(page, (this.timeline.commits[at] as CommitView).page);
    }
    return page;
  }
}

function preview(content: string, isMarkup: boolean, values?: FieldSnapshot['values']): HTMLElement {
  const page = element('div', '');
  page.inert = true;
  page.attachShadow({ mode: 'open' }).append(isMarkup ? inertCopy(content, values) : content);
  return element('div', 'preview', page);
}

function changedMarkup(markup: string, { page: { at, remove, insert } }: CommitView): HTMLElement {
  if (remove === 0 && insert === '') return element('p', 'quiet', 'The markup did not change.');
  const end = at + insert.length;
  return element(
    'pre',
    'markup',
    at > CONTEXT && '…',
    markup.slice(Math.max(at - CONTEXT, 0), at),
    element('mark', '', insert.length > MAX_INSERT ? `${insert.slice(0, MAX_INSERT)}…` : insert),
    markup.slice(end, end + CONTEXT),
    markup.length > end + CONTEXT && '…',
  );
}
