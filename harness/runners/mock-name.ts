import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const UNNAMED = /^(|jest\.fn\(\)|vi\.fn\(\)|spy|Mock|mockConstructor)$/;
const MOCKING_FRAME = /[\\/](jest-mock|@vitest|tinyspy|harness[\\/](runners|scenario))[\\/]/;
const FRAMES = 12;

const byPlace = new Map<string, string | undefined>();

function nameAt(place: string): string | undefined {
  const [, path = '', line, column] = /^(.*):(\d+):(\d+)$/.exec(place) ?? [];
  try {
    const text = readFileSync(path.startsWith('file:') ? fileURLToPath(path) : path, 'utf8').split('\n')[
      Number(line) - 1
    ];
    return /^(?:[\w$]+\??\.)*([\w$]+)(?:\?\.)?[(<]/.exec(text?.slice(Number(column) - 1) ?? '')?.[1];
  } catch {
    return undefined;
  }
}

/** The name for a mock's requests: the mock's own name, or else the word with which the app's line calls it. */
export function mockName(global: typeof globalThis, mock: { name: string; getMockName(): string }): string {
  if (Object.is(mock, global.fetch)) return 'fetch';
  const own = [mock.getMockName(), mock.name].find((name) => !UNNAMED.test(name));
  if (own) return own;
  const { stackTraceLimit } = global.Error;
  global.Error.stackTraceLimit = FRAMES;
  // The runner applies source maps only to the stacks of the test's own realm.
  const frames = String(new global.Error().stack).split('\n').slice(1);
  global.Error.stackTraceLimit = stackTraceLimit;
  const places = frames.flatMap((frame) => /(?:\(|at )([^()]+:\d+:\d+)\)?$/.exec(frame)?.[1] ?? []);
  const place = places.find((found) => !MOCKING_FRAME.test(found)) ?? '';
  if (!byPlace.has(place)) byPlace.set(place, nameAt(place));
  return byPlace.get(place) ?? 'mock';
}
