// The name of a mock's requests in reports, such as `search` in `search#2`. Most mocks have no name of their own, so it
// is read from the source: `search(query)` where the app calls it, or `search={jest.fn()}` where the test makes it.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const UNNAMED = /^(|jest\.fn\(\)|vi\.fn\(\)|spy|Mock|mockConstructor)$/;
const MOCKING_FRAME = /[\\/](jest-mock|@vitest|tinyspy|harness[\\/](runners|scenario))[\\/]/;
/** Vitest 5 has its mocks in its main package. */
const RUNNER_FRAME = /^node:|[\\/]node_modules[\\/](vitest|jest-runtime)[\\/]/;
const LIBRARY_FRAME = /[\\/]node_modules[\\/]/;
const FRAMES = 12;

/** These match the source from a frame's column on, and up to it. The column is that of the function's name. */
const CALLED_AS = /^(?:[\w$]+\??\.)*([\w$]+)(?:\?\.)?[(<]/;
const MADE_AS = /(?:\b(?:const|let|var) ([\w$]+)[^=]*=|([\w$]+)['"]?\s*[:=]\s*\{?)\s*(?:[\w$]+\.)*$/;
/** Words at a call that say nothing of the function, as in `search.call(this)` or `ref.current()`. */
const NO_NAME = /^(call|apply|current|fn|default)$/;

interface Mock {
  name: string;
  getMockName(): string;
}

const linesByPlace = new Map<string, [before: string, after: string]>();
const origins = new WeakMap<object, Error>();

/** The source line of a place such as `/app.js:3:14`, cut at its column. */
function lineAt(place = ''): [before: string, after: string] {
  let line = linesByPlace.get(place);
  if (line) return line;
  const [, path = '', number, column] = /^(.*):(\d+):(\d+)$/.exec(place) ?? [];
  try {
    const source = readFileSync(path.startsWith('file:') ? fileURLToPath(path) : path, 'utf8');
    const text = source.split('\n')[Number(number) - 1] ?? '';
    line = [text.slice(0, Number(column) - 1), text.slice(Number(column) - 1)];
  } catch {
    line = ['', ''];
  }
  linesByPlace.set(place, line);
  return line;
}

/** The runner applies source maps only to the stacks of the test's own realm. `frames` includes this function's. */
function captureStack(global: typeof globalThis, frames: number): Error {
  const { stackTraceLimit } = global.Error;
  global.Error.stackTraceLimit = frames;
  const error = new global.Error();
  global.Error.stackTraceLimit = stackTraceLimit;
  return error;
}

function placesIn(error: Error | undefined): string[] {
  const frames = String(error?.stack).split('\n').slice(1);
  const places = frames.flatMap((frame) => /(?:\(|at )([^()]+:\d+:\d+)\)?$/.exec(frame)?.[1] ?? []);
  return places.filter((place) => !MOCKING_FRAME.test(place));
}

/** Call it while a mock is being made. The stack is read only if the mock's name is needed, which is rare. */
export function noteOrigin(global: typeof globalThis, mock: object): void {
  origins.set(mock, captureStack(global, FRAMES));
}

/**
 * Call it while the mock is being called. Without `isOwnWord`, this gives the word at any caller's line, even a
 * library's, as the release that made `h1.` tokens did. Those tokens hold a digest of that word.
 */
export function mockName(global: typeof globalThis, mock: Mock, isOwnWord: boolean): string {
  if (Object.is(mock, global.fetch)) return 'fetch';
  const own = [mock.getMockName(), mock.name].find((name) => !UNNAMED.test(name));
  if (own) return own;
  const places = placesIn(captureStack(global, (isOwnWord ? 2 * FRAMES : FRAMES) + 1));
  const calledAs = (place?: string): string | undefined => CALLED_AS.exec(lineAt(place)[1])?.[1];
  if (!isOwnWord) return calledAs(places[0]) ?? 'mock';

  const [caller, origin] = [places, placesIn(origins.get(mock))].map((list) =>
    list.find((place) => !RUNNER_FRAME.test(place)),
  );
  const word = calledAs(caller);
  if (word && !NO_NAME.test(word) && !LIBRARY_FRAME.test(caller ?? '')) return word;
  const [, variable, property] = (!LIBRARY_FRAME.test(origin ?? '') && MADE_AS.exec(lineAt(origin)[0])) || [];
  return variable ?? property ?? 'mock';
}
