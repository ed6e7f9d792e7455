import { element, list } from './element';
import type { RunView, Subject } from './model';
import { Pane } from './pane';

/** A trace, or a test with its two targets side by side. */
export class SubjectView {
  readonly node: HTMLElement;
  private readonly panes: Pane[] = [];
  private active: Pane | undefined;

  constructor({ title, verdict, facts, diagnosis, message, sides }: Subject) {
    const rows = facts.flatMap(([name, text]) => [element('dt', '', name), element('dd', '', text)]);
    this.node = element(
      'main',
      '',
      element(
        'div',
        'about',
        title && element('h2', '', verdict && element('span', `verdict ${verdict}`, verdict), title),
        list('dl', '', rows),
        element(
          'div',
          'told',
          diagnosis && element('pre', 'diagnosis', diagnosis),
          message && element('pre', 'failure', message),
        ),
      ),
      list(
        'div',
        sides.length > 1 ? 'sides two' : 'sides',
        sides.map((side) => this.side(side)),
      ),
    );
  }

  /** The node must be on the page. */
  open(): void {
    for (const pane of this.panes) pane.open();
    this.activate(this.panes.at(-1));
  }

  press(key: string): boolean {
    if (key !== 's') return this.active?.press(key) ?? false;
    this.activate(this.panes.find((pane) => pane !== this.active) ?? this.active);
    this.active?.table.focus();
    return true;
  }

  private activate(active: Pane | undefined): void {
    this.active = active;
    for (const pane of this.panes) pane.table.classList.toggle('active', pane === active);
  }

  private side({ title, excerpt, failure, timeline }: RunView): HTMLElement {
    const pane = timeline?.steps.length ? new Pane(timeline, `move-${this.panes.length}`) : undefined;
    if (pane) {
      this.panes.push(pane);
      pane.table.addEventListener('focus', () => this.activate(pane));
      pane.onSelect = (step) => {
        for (const other of this.panes) if (other !== pane) other.follow(step);
      };
    }
    return element(
      'section',
      '',
      element(
        'div',
        'outcome',
        element('h3', '', title),
        excerpt && element('pre', 'excerpt', excerpt),
        failure && element('pre', 'failure', failure),
      ),
      pane?.node ?? element('p', 'quiet', timeline ? 'No moves.' : 'No timeline was kept.'),
    );
  }
}
