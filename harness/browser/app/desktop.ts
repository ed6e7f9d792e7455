// The parts of a desktop browser that whole apps use as they start, and that jsdom lacks. A package may keep one of
// these objects from one run to the next, so none of them refers to a run.
import type { BrowserWindow } from '../window/jsdom-internals';
import { replaceValue, type Undo } from '../window/properties';
import { matchesMedia } from './media-query';

const JSDOM_WIDTH = 1024;
/** Wide enough for the largest layout of most apps, which shows the most controls. */
const DESKTOP = { innerWidth: 1440, innerHeight: 900 };

const nothing = (): void => {};

function mediaMatcher(window: BrowserWindow): (query: string) => object {
  return (query) =>
    Object.assign(new window.EventTarget(), {
      media: String(query),
      matches: matchesMedia(String(query), { width: window.innerWidth, height: window.innerHeight }),
      onchange: null,
      addListener: nothing,
      removeListener: nothing,
    });
}

function notificationClass(window: BrowserWindow): object {
  return class Notification extends window.EventTarget {
    static permission = 'default';

    /** The user dismisses the browser's question. */
    static async requestPermission(callback?: (permission: string) => void): Promise<string> {
      window.queueMicrotask(() => callback?.('default'));
      return 'default';
    }

    close = nothing;

    constructor(readonly title: string) {
      super();
    }
  };
}

function createClipboard(window: BrowserWindow): object {
  let copied = '';
  return Object.assign(new window.EventTarget(), {
    readText: async () => copied,
    writeText: async (text: string) => {
      copied = String(text);
    },
    read: async () => [],
    write: async () => {},
  });
}

/** Escapes an identifier, as `CSS.escape` does. */
function escapeIdentifier(value: unknown): string {
  const byCodePoint = (character: string): string => `\\${character.charCodeAt(0).toString(16)} `;
  return String(value)
    .replace(/^-$|[^\w\u0080-\uffff-]/g, (mark) => (mark < ' ' || mark === '\x7f' ? byCodePoint(mark) : `\\${mark}`))
    .replace(/(?<=^-?)\d/, byCodePoint);
}

/** What jsdom does not define, by the object that has it in a browser. */
function missingMembers(window: BrowserWindow): [owner: object, members: object][] {
  const { document } = window;
  const fonts = Object.assign(new window.EventTarget(), { status: 'loaded', check: () => true, load: async () => [] });
  return [
    [
      window,
      {
        matchMedia: mediaMatcher(window),
        Notification: notificationClass(window),
        CSS: { escape: escapeIdentifier, supports: () => true },
        isSecureContext: true,
      },
    ],
    [window.navigator, { clipboard: createClipboard(window), maxTouchPoints: 0 }],
    [
      document,
      {
        // Nothing is edited, so only the command that changes nothing on the page succeeds.
        execCommand: (command: string) => command === 'copy',
        queryCommandSupported: (command: string) => command === 'copy',
        queryCommandState: () => false,
        elementFromPoint: () => null,
        elementsFromPoint: () => [],
        fonts: Object.assign(fonts, { ready: Promise.resolve(fonts) }),
      },
    ],
    [
      window.performance,
      {
        ...{ getEntries: () => [], getEntriesByName: () => [], getEntriesByType: () => [] },
        ...{ mark: nothing, measure: nothing, clearMarks: nothing, clearMeasures: nothing },
      },
    ],
  ];
}

/** What jsdom defines only to report that it is not implemented. The user accepts each question, and no window opens. */
function unimplementedMembers(window: BrowserWindow): [owner: object, members: object][] {
  const prompt = (_question: string, suggestion?: string): string => suggestion || 'text';
  return [
    [window, { alert: nothing, confirm: () => true, prompt, print: nothing, focus: nothing, open: () => null }],
    [window.HTMLCanvasElement.prototype, { getContext: () => null }],
  ];
}

/** jsdom's functions for the window call `notImplemented`, and those of its elements pass the call on to `implSymbol`. */
const isJsdoms = (member: unknown): boolean =>
  member === undefined || /notImplemented|implSymbol/.test(Function.prototype.toString.call(member));

/** Gives the window those parts, except where the project has its own. Each function of the result takes one away again. */
export function lendDesktopFeatures(window: BrowserWindow): Undo[] {
  const lend = (isWanted: (existing: unknown) => boolean) => (owned: [object, object]) =>
    Object.entries(owned[1])
      .filter(([name]) => isWanted(Reflect.get(owned[0], name)))
      .map(([name, value]) => replaceValue(owned[0], name, value));
  return [
    ...lend(() => window.innerWidth === JSDOM_WIDTH)([window, DESKTOP]),
    // Whole apps send beacons to analytics, which no scenario wants to serve.
    ...lend(() => !Object.hasOwn(window.navigator, 'sendBeacon'))([window.navigator, { sendBeacon: () => true }]),
    ...missingMembers(window).flatMap(lend((existing) => existing === undefined)),
    ...unimplementedMembers(window).flatMap(lend(isJsdoms)),
  ];
}
