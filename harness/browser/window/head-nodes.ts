import { brokenHook } from '../../trace/interleave-error';
import { callingPackage } from '../loop/package-loading';
import { type BrowserWindow, implOf } from './jsdom-internals';

/** These libraries insert a sheet once and remember it, so a later run would lose its styles. */
export const REMEMBERED_SHEET = 'style[data-emotion], style[data-styled], style[data-jss], style#_goober';

interface ParentImpl {
  _insert(node: object, ...rest: unknown[]): unknown;
}

/**
 * Decides which of the nodes that a run adds to `<head>` stay for later runs. A package that stays loaded will not insert
 * its nodes again, so those stay: its remembered sheets, and all that it inserted as it loaded, such as the `<meta>` of
 * MUI's `injectFirst`. A package that the next run loads anew will insert them again, so those go.
 */
export class HeadNodes {
  /** Whether the next run loads the module in this file anew. */
  isReloaded: (file: string) => boolean = () => false;
  private readonly insertedBy = new Map<object, ReturnType<typeof callingPackage>>();
  private readonly head: ParentImpl | null;

  constructor(private readonly window: BrowserWindow) {
    const head = window.document.head && implOf<ParentImpl>(window.document.head);
    this.head = head;
    if (!head) return;
    const insert = head._insert;
    if (!insert) throw brokenHook('jsdom', undefined, 'its nodes have no _insert');
    head._insert = (node, ...rest) => {
      this.insertedBy.set(node, callingPackage());
      return insert.call(head, node, ...rest);
    };
  }

  stays(node: Node): boolean {
    const inserter = this.insertedBy.get(implOf(node));
    if (inserter && this.isReloaded(inserter.file)) return false;
    return Boolean(inserter?.isLoading || (node as Element).matches?.(REMEMBERED_SHEET));
  }

  /** An app that makes its cache of styles anew in each run inserts the same sheets again, so the older copies go. */
  close(): void {
    if (!this.head) return;
    Reflect.deleteProperty(this.head, '_insert');
    if (this.insertedBy.size === 0) return;
    const sheets = [...this.window.document.querySelectorAll('head > style[data-emotion]')];
    const isNew = (sheet: Element): boolean => this.insertedBy.has(implOf(sheet));
    const repeated = new Set(sheets.filter(isNew).map((sheet) => sheet.textContent));
    for (const sheet of sheets)
      if (!isNew(sheet) && sheet.textContent && repeated.has(sheet.textContent)) sheet.remove();
  }
}
