// Reads the app's source for a diagnosis. A file that is missing or too large costs only the code frame.
import { readFileSync, statSync } from 'node:fs';
import { codeFrameColumns } from '@babel/code-frame';
import { clip } from '../../trace/excerpts';
import type { Site } from './types';

const MAX_BYTES = 5_000_000;
const MAX_LINE_LENGTH = 140;

export function readSource(path: string): string | undefined {
  try {
    const facts = statSync(path);
    return facts.isFile() && facts.size <= MAX_BYTES ? readFileSync(path, 'utf8').replace(/^\uFEFF/, '') : undefined;
  } catch {
    return undefined;
  }
}

/** The line of a site between its two neighbours, as plain text. */
export function codeFrameAt({ file, line }: Site): string | undefined {
  const lines = readSource(file)?.split(/\r\n|[\n\r\u2028\u2029]/);
  if (!lines || line > lines.length) return undefined;
  const source = lines.map((text) => clip(text.replaceAll('\t', '  '), MAX_LINE_LENGTH)).join('\n');
  return codeFrameColumns(source, { start: { line } }, { linesAbove: 1, linesBelow: 1 });
}
