import { format } from 'node:util';
import { preview } from '../../trace/preview';

const MAX_LENGTH = 2000;
const STACK_FRAME = /\n\s+(at|in) .*/g;
const DEPRECATED_CALL =
  /findDOMNode is deprecated and|is no longer supported in React 18|unmountComponentAtNode is deprecated/;
const REACT_DOM = /[\\/]react-dom[\\/]/;
const KINDS = new Map<unknown, 'warnings' | 'logs'>([
  ['error', 'warnings'],
  ['warn', 'warnings'],
  ['log', 'logs'],
  ['info', 'logs'],
]);

type Method = ((...args: unknown[]) => unknown) & { __reactDisabledLog?: boolean };

export interface ConsoleListener {
  /** While this is false, the console is handed out as it is. */
  readonly watchesConsole: boolean;
  message(kind: 'warnings' | 'logs', text: string): void;
}

function lineOf(args: unknown[]): string {
  const [first, ...rest] = args.map((value) => (typeof value === 'string' ? value : preview(value)));
  return format(first?.replace(/%[oO]/g, '%s') ?? '', ...rest)
    .replace(STACK_FRAME, '')
    .trim()
    .slice(0, MAX_LENGTH);
}

/** Enzyme's adapters and Testing Library call deprecated functions themselves, which is no fault of the app's. */
function isAboutTool(message: unknown): boolean {
  if (typeof message !== 'string' || !DEPRECATED_CALL.test(message)) return false;
  const frames = new Error().stack?.split('\n') ?? [];
  const caller = frames
    .slice(frames.findIndex((frame) => REACT_DOM.test(frame)))
    .find((frame) => !REACT_DOM.test(frame));
  return /enzyme-adapter|@testing-library/.test(caller ?? '');
}

/**
 * A console that reports each call, even when a test has put a spy or a silent function in the method's place:
 * many suites silence `console.error`, which is just where an upgrade shows.
 */
export function watchConsole(console: Console, listener: ConsoleListener): Console {
  const proxiesOf = new WeakMap<Method, Map<unknown, Method>>();
  const originals = new WeakMap<object, Method>();
  let depth = 0;

  function watch(method: Method, kind: 'warnings' | 'logs'): Method {
    const proxy = new Proxy(method, {
      apply(target, self, args) {
        // A spy calls the method that it replaced, which is watched too.
        if (depth === 0 && listener.watchesConsole && !isAboutTool(args[0])) listener.message(kind, lineOf(args));
        depth++;
        try {
          return Reflect.apply(target, self, args);
        } finally {
          depth--;
        }
      },
    });
    originals.set(proxy, method);
    return proxy;
  }

  return new Proxy(console, {
    get(target, key) {
      const method: Method = Reflect.get(target, key);
      const kind = KINDS.get(key);
      if (!kind || typeof method !== 'function' || !listener.watchesConsole) return method;
      // React mutes the console while it calls a component for its own purposes.
      if (method.__reactDisabledLog || originals.has(method)) return method;
      const proxies = proxiesOf.get(method) ?? new Map<unknown, Method>();
      if (!proxies.has(kind)) proxiesOf.set(method, proxies.set(kind, watch(method, kind)));
      return proxies.get(kind);
    },
    set: (target, key, value) => Reflect.set(target, key, originals.get(value) ?? value),
  });
}
