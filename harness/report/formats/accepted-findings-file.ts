import * as v from 'valibot';
import { type Format, MEGABYTE, parseJson, readAs, readBytes } from './json-file';
import { optionalText } from './trace-schema';

const VERSION = 1;
const MAX_BYTES = 32 * MEGABYTE;

// Strict, since a misspelt `cause` would silently accept any finding in the test.
const entry = v.strictObject(
  {
    file: v.string(),
    name: optionalText,
    project: optionalText,
    verdict: optionalText,
    cause: optionalText,
    note: optionalText,
  },
  'there is no such field; free text goes in "note"',
);

export type AcceptedFinding = v.InferOutput<typeof entry>;

const schema = v.object({ version: v.literal(VERSION), kind: v.literal('findings'), accepted: v.array(entry) });

const FORMAT: Format<typeof schema> = {
  noun: 'a file of accepted findings',
  version: VERSION,
  schema,
  remedy: 'Correct it, or move it away and write a new one with --accept.',
};

export function readAcceptedFindings(path: string): AcceptedFinding[] {
  const bytes = readBytes(path, MAX_BYTES, 'Keep a file for each part of the suite.');
  return readAs(FORMAT, parseJson(bytes, path), path).accepted;
}

export function formatAcceptedFindings(accepted: readonly AcceptedFinding[]): string {
  return `${JSON.stringify({ version: VERSION, kind: 'findings', accepted }, null, 2)}\n`;
}
