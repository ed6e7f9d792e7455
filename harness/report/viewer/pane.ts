import { CommitPanel } from './commit-panel';
import { element, list } from './element';
import type { Step, Timeline } from './model';

/** Rows are laid out a block at a time, when they come into view. */
const ROWS_IN_A_BLOCK = 50;
const PAGE_OF_STEPS = 20;

/** One timeline, with the commit that its selected move shows. */
export class Pane {
  readonly node: HTMLElement;
  readonly table: HTMLElement;
  /** Told when the user, as opposed to `follow`, selects a move. */
  onSelect: (step: Step) => void = () => {};
  private readonly rows: HTMLElement[];
  private readonly panel: CommitPanel;
  private step = 0;
  private commit = -1;

  constructor(
    private readonly timeline: Timeline,
    id: string,
  ) {
    const { lanes, steps, target } = timeline;
    this.panel = new CommitPanel(timeline);
    this.rows = steps.map((step, index) => this.row(step, index, `${id}-${index}`));
    const blocks = Array.from({ length: Math.ceil(steps.length / ROWS_IN_A_BLOCK) }, (_, block) =>
      list('div', 'block', this.rows.slice(block * ROWS_IN_A_BLOCK, (block + 1) * ROWS_IN_A_BLOCK)),
    );
    const head = element(
      'div',
      'row head',
      element('div', 'time', 'ms'),
      ...lanes.map((lane) => element('div', 'cell', lane)),
    );
    this.table = list('div', 'moves', [head, ...blocks]);
    this.table.tabIndex = 0;
    this.table.role = 'listbox';
    this.table.ariaLabel = `Moves on ${target}`;
    this.table.style.setProperty('--lanes', String(Math.max(lanes.length - 1, 1)));
    this.node = element('div', 'pane', this.table, this.panel.node);
  }

  /** Selects the move to show first, or else the first marked move. The pane must be on the page. */
  open(): void {
    const { steps, commits, opening = -1, parting = -1 } = this.timeline;
    const firstMarked = steps.findIndex(({ marked }) => marked);
    const commit = commits[opening];
    this.select(commit?.step ?? Math.max(parting < 0 ? firstMarked : parting, 0), commit && opening, 'center');
  }

  /** Goes to the move that matches one on the other target. */
  follow({ anchor }: Step): void {
    const { steps } = this.timeline;
    if (steps[this.step]?.anchor === anchor) return;
    const index = steps.findIndex((step) => step.anchor >= anchor);
    this.select(index < 0 ? steps.length - 1 : index);
  }

  /** Returns whether the key means something here. */
  press(key: string): boolean {
    const { steps } = this.timeline;
    const strides = new Map([
      ['ArrowDown', 1],
      ['ArrowUp', -1],
      ['PageDown', PAGE_OF_STEPS],
      ['PageUp', -PAGE_OF_STEPS],
      ['End', steps.length],
      ['Home', -steps.length],
    ]);
    const stride = strides.get(key);
    if (stride) this.select(Math.max(Math.min(this.step + stride, steps.length - 1), 0));
    else if (key === 'ArrowRight') this.selectCommit(this.commit + 1);
    else if (key === 'ArrowLeft') this.selectCommit(this.commit - 1);
    else if (key === 'm') this.selectNextMarked();
    else return false;
    this.announce();
    return true;
  }

  private announce(): void {
    const step = this.timeline.steps[this.step];
    if (step) this.onSelect(step);
  }

  private row({ atMs, cells, marked }: Step, index: number, id: string): HTMLElement {
    const lanes = cells.map((lines, lane) =>
      element(
        'div',
        lines.length > 0 ? `cell busy ${this.timeline.lanes[lane]?.toLowerCase()}` : 'cell',
        lines.join('\n'),
      ),
    );
    const row = element(
      'div',
      marked ? 'row marked' : 'row',
      element('div', 'time', `${marked ? '! ' : ''}${atMs}`),
      ...lanes,
    );
    row.id = id;
    row.role = 'option';
    row.addEventListener('click', () => {
      this.select(index);
      this.announce();
    });
    return row;
  }

  private selectNextMarked(): void {
    const marked = this.timeline.steps.flatMap((step, index) => (step.marked ? [index] : []));
    this.select(marked.find((index) => index > this.step) ?? marked[0] ?? this.step, undefined, 'center');
  }

  private selectCommit(index: number): void {
    const commit = this.timeline.commits[index];
    if (commit) this.select(commit.step, index);
  }

  private select(index: number, commit?: number, block: ScrollLogicalPosition = 'nearest'): void {
    const { steps, commits } = this.timeline;
    const [step, row] = [steps[index], this.rows[index]];
    if (!step || !row) return;
    this.rows[this.step]?.removeAttribute('aria-selected');
    row.ariaSelected = 'true';
    this.table.setAttribute('aria-activedescendant', row.id);
    this.step = index;
    this.commit = commit ?? commits.findLastIndex((each) => each.step <= index);
    this.panel.show(step, this.commit);
    row.scrollIntoView({ block });
  }
}
