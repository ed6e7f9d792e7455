import { format } from 'node:util';

const LEGACY_ROOT_NOTICE =
  /ReactDOM\.render is no longer supported|unmountComponentAtNode is deprecated|ReactDOMTestUtils\.act` is deprecated/;
/** React 19 adds this advice, by `console.warn`, to an uncaught error. The run reports the error itself. */
const UNCAUGHT_NOTICE = /^An error occurred in (the <.*> component|one of your React components)\.$/;
/** Stack frames hold paths and line numbers, which would make a trace differ between machines. */
const STACK_FRAME = /\n {4}(at|in) .*/g;

/**
 * Sends `console.error` to `record` in place of the terminal, until the result is called. A spy or
 * other replacement of `printer`, the runner's own function, is still called.
 */
export function captureWarnings(
  console: Console,
  printer: unknown,
  record: (text: string, values: unknown[]) => void,
): () => void {
  const { error: previous, warn } = console;
  const apply = (replaced: Console['error'], self: unknown, args: unknown[]): void => {
    // jsdom prints each uncaught error, which the run records as an error already.
    const isUncaught = (args[0] as { type?: string } | undefined)?.type === 'unhandled exception';
    if (isUncaught || (typeof args[0] === 'string' && LEGACY_ROOT_NOTICE.test(args[0]))) return;
    record(
      format(...args)
        .replace(STACK_FRAME, '')
        .trim(),
      args,
    );
    if (replaced !== printer) Reflect.apply(replaced, self, args);
  };
  const capturing = new Proxy(previous, { apply });
  const filtering = new Proxy(warn, {
    apply(target, self, args) {
      if (typeof args[1] !== 'string' || !UNCAUGHT_NOTICE.test(args[1])) Reflect.apply(target, self, args);
    },
  });
  console.error = capturing;
  console.warn = filtering;
  return () => {
    if (console.error === capturing) console.error = previous;
    if (console.warn === filtering) console.warn = warn;
  };
}
