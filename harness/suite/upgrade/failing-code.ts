import { readFileSync, statSync } from 'node:fs';
import { isAbsolute } from 'node:path';

const MAX_FILE_BYTES = 2_000_000;
const MAX_TEST_LINES = 40;
const MAX_LINE_LENGTH = 1000;
const FRAME = /^\s+at (?:.*? \()?(?:file:\/\/)?(.+?):(\d+):\d+\)?$/gm;
const TEST_START = /^\s*(test|it)\b|^\S*\)\(['"`]/;

function linesUpTo(path: string, line: number): string[] {
  try {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size > MAX_FILE_BYTES) return [];
    return readFileSync(path, 'utf8')
      .split('\n', line)
      .slice(-MAX_TEST_LINES)
      .map((text) => text.slice(0, MAX_LINE_LENGTH));
  } catch {
    // The frame names a file that is gone, or that never was on disk.
    return [];
  }
}

/**
 * The source code that led to a failure: the line that threw, and the test's own lines up to the one that failed.
 * Some changes show nowhere else. For example, `instance._reactInternalFiber.type` only says "reading 'type'".
 */
export function failingCode(failure: string): string {
  const frames = [...failure.matchAll(FRAME)].filter(([, path = '']) => isAbsolute(path));
  const inProject = frames.filter(([, path]) => !path?.includes('node_modules'));
  const [thrower = [], test = []] = [frames[0], inProject.at(-1)].map(
    (frame) => frame && linesUpTo(frame[1] as string, Number(frame[2])),
  );
  const start = test.findLastIndex((line) => TEST_START.test(line));
  // A test's title is no evidence of what the test does.
  const withoutTitle = (line: string): string => (TEST_START.test(line) ? line.replace(/(['"`]).*?\1/, '') : line);
  return [...thrower.slice(-1), ...test.slice(start)].map(withoutTitle).join('\n');
}
