// Reads what the user sees, in the form in which its changes are followed.
import { describeElement } from '../../browser/input/describe';
import { readElement } from '../../react/element-facts';
import { override, type Restore } from '../../react/intercept';
import type { RunRecords } from '../../report/diagnosis/records';

const UNSEEN = /^(style|script|template|noscript)$/;
export const SPINNERS =
  '[role=progressbar]:not([aria-valuenow]), [aria-busy=true], [class*=spinner i], [class*=animate-spin], [class*=skeleton i]';
/** A sentence such as "Please wait, then try again" is a message, and may rightly stay. */
const WAITING_TEXT = /^((loading|saving|sending)\b[^,]{0,30}|please wait[.…!\s]*)$/i;

export type PageField = HTMLInputElement;

export const fieldsOnPage = (): PageField[] => [...document.querySelectorAll<PageField>('input, textarea, select')];

export const valueOfField = ({ type, checked, value }: PageField): string | boolean =>
  /^(checkbox|radio)$/.test(type) ? checked : value;

/** The text of the page, with one line for each stretch of text that no element interrupts. Style sheets are no text. */
export function linesOfPage(): string[] {
  const lines: string[] = [];
  const pending: Node[] = [document.body];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.nodeType === Node.TEXT_NODE) {
      const goesOn = node.previousSibling?.nodeType === Node.TEXT_NODE;
      lines.push((goesOn ? lines.pop() : '') + (node as Text).data);
    } else if (!UNSEEN.test((node as Element).localName)) {
      for (let child = node.lastChild; child; child = child.previousSibling) pending.push(child);
    }
  }
  return lines.map((line) => line.trim()).filter(Boolean);
}

/** The bar that shows how long a toast has left is no spinner. */
export const spinnersOnPage = (): Element[] =>
  [...document.querySelectorAll(SPINNERS)].filter((element) => !element.closest('[class*=toast i]'));

export function busySigns(lines: string[]): RunRecords['busy'] {
  const named = (selector: string): string[] => [...document.querySelectorAll(selector)].map(describeElement);
  return [
    ...spinnersOnPage().map((element) => ({
      name: `the spinner ${describeElement(element)}`,
      isSpinner: true,
      place: readElement(element).position().owners,
    })),
    ...lines.filter((line) => WAITING_TEXT.test(line)).map((line) => ({ name: `the text "${line}"`, isSpinner: true })),
    ...named('[disabled], [aria-disabled=true]').map((name) => ({
      name: `the disabled control ${name}`,
      isSpinner: false,
    })),
  ];
}

/** Calls `onWrite` on the stack of each call that sets a field's value or the address, with the field or the history. */
export function watchPageWrites(onWrite: (target: object) => void): Restore[] {
  const setter = ({ prototype }: { prototype: object }, key: string): Restore => {
    const own = Object.getOwnPropertyDescriptor(prototype, key) as PropertyDescriptor;
    function set(this: object, value: unknown): void {
      onWrite(this);
      own.set?.call(this, value);
    }
    Object.defineProperty(prototype, key, { ...own, set });
    return () => Object.defineProperty(prototype, key, own);
  };
  const method = ({ prototype }: { prototype: object }, key: string): Restore => {
    const apply = (target: () => unknown, self: object, args: unknown[]): unknown => {
      onWrite(self);
      return Reflect.apply(target, self, args);
    };
    return override(prototype, key, new Proxy(Reflect.get(prototype, key), { apply }));
  };
  return [
    ...[HTMLInputElement, HTMLTextAreaElement, HTMLSelectElement].map((kind) => setter(kind, 'value')),
    setter(HTMLInputElement, 'checked'),
    method(HTMLFormElement, 'reset'),
    method(History, 'pushState'),
    method(History, 'replaceState'),
  ];
}

/** What an app keeps outside React and outside the page's text. It calls no method of `Storage`, since a test may count those calls. */
export function outsideValues(variables: ReadonlyMap<string, string>): Record<string, string> {
  const values = { ...Object.fromEntries(variables), 'the title': document.title };
  try {
    const stored = [localStorage, sessionStorage].flatMap((storage) => Object.entries(storage));
    return {
      ...values,
      ...Object.fromEntries(
        stored.filter(([, text]) => typeof text === 'string').map(([key, text]) => [`stored ${key}`, text]),
      ),
    };
  } catch {
    // A test may have made them throw, as they do where storage is denied.
    return values;
  }
}

/** Calls `onWrite` on the stack of each call that sets a CSS variable. */
export function watchVariables(onWrite: (name: string, value: string) => void): Restore {
  const { prototype } = CSSStyleDeclaration;
  const { setProperty } = prototype;
  return override(prototype, 'setProperty', function (this: CSSStyleDeclaration, ...args: [string, string]) {
    if (String(args[0]).startsWith('--')) onWrite(args[0], String(args[1]));
    setProperty.apply(this, args);
  });
}
