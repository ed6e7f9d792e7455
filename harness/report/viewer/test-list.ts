import { element, list } from './element';
import type { Subject } from './model';

/** The tests of an upgrade under their causes, with filters by verdict and by text. */
export class TestList {
  readonly node: HTMLElement;
  private readonly shownVerdicts = new Set<string | undefined>();
  private readonly search = element('input', '');
  private readonly items = element('div', 'tests');
  private buttons = new Map<Subject, HTMLElement>();
  private current: Subject | undefined;

  constructor(
    private readonly subjects: readonly Subject[],
    verdicts: readonly string[],
    private readonly onSelect: (subject: Subject | undefined) => void,
  ) {
    this.search.type = 'search';
    this.search.placeholder = 'Test, file or cause';
    this.search.ariaLabel = 'Filter by test, file or cause';
    this.search.addEventListener('input', () => this.refresh());
    const filters = list(
      'div',
      'filters',
      verdicts.map((verdict) => this.filter(verdict)),
    );
    this.node = element('nav', '', filters, this.search, this.items);
  }

  refresh(): void {
    const sought = this.search.value.toLowerCase();
    const shown = this.subjects.filter(
      ({ verdict, title, group, facts }) =>
        this.shownVerdicts.has(verdict) && [title, group, ...facts.flat()].join(' ').toLowerCase().includes(sought),
    );
    this.buttons = new Map(shown.map((subject) => [subject, this.button(subject)]));
    const rows = shown.flatMap((subject, index) => [
      subject.group !== shown[index - 1]?.group && element('h3', '', subject.group),
      this.buttons.get(subject),
    ]);
    this.items.replaceChildren(list('div', '', rows));
    this.select(this.current && this.buttons.has(this.current) ? this.current : shown[0]);
  }

  press(key: string): boolean {
    if (key !== 'n' && key !== 'p') return false;
    const shown = [...this.buttons.keys()];
    this.select(shown[shown.indexOf(this.current as Subject) + (key === 'n' ? 1 : -1)] ?? this.current);
    return true;
  }

  private filter(verdict: string): HTMLElement {
    const count = this.subjects.filter((subject) => subject.verdict === verdict).length;
    const box = element('input', '');
    const read = (): void => void (box.checked ? this.shownVerdicts.add(verdict) : this.shownVerdicts.delete(verdict));
    box.type = 'checkbox';
    box.checked = verdict !== 'same' || count === this.subjects.length;
    box.addEventListener('change', () => {
      read();
      this.refresh();
    });
    read();
    return element('label', `verdict ${verdict}`, box, `${verdict} ${count}`);
  }

  private button(subject: Subject): HTMLElement {
    const button = element('button', '', element('span', `verdict ${subject.verdict}`, subject.verdict), subject.title);
    button.addEventListener('click', () => this.select(subject));
    return button;
  }

  private select(subject: Subject | undefined): void {
    this.items.querySelector('[aria-current]')?.removeAttribute('aria-current');
    const button = subject && this.buttons.get(subject);
    button?.setAttribute('aria-current', 'true');
    button?.scrollIntoView({ block: 'nearest' });
    if (!subject || subject !== this.current) this.onSelect(subject);
    this.current = subject;
  }
}
