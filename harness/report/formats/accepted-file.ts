import * as v from 'valibot';
import { VERDICTS } from '../upgrade-types';
import { type Format, MEGABYTE, parseJson, readAs, readBytes } from './json-file';
import { optionalText } from './trace-schema';

const VERSION = 1;
const MAX_BYTES = 32 * MEGABYTE;

// Strict, since a misspelt `fingerprint` would silently accept any change to the test.
const acceptance = v.strictObject(
  {
    file: v.string(),
    name: v.string(),
    project: optionalText,
    from: optionalText,
    to: optionalText,
    fingerprint: optionalText,
    verdict: v.optional(v.picklist(VERDICTS)),
    cause: optionalText,
    note: optionalText,
  },
  'there is no such field; free text goes in "note"',
);

export type Acceptance = v.InferOutput<typeof acceptance>;

const schema = v.object({ version: v.literal(VERSION), accepted: v.array(acceptance) });

const FORMAT: Format<typeof schema> = {
  noun: 'a file of accepted changes',
  version: VERSION,
  schema,
  remedy: 'Correct it, or move it away and write a new one with --accept.',
};

export function parseAccepted(bytes: Uint8Array, path: string): Acceptance[] {
  return readAs(FORMAT, parseJson(bytes, path), path).accepted;
}

export function readAccepted(path: string): Acceptance[] {
  return parseAccepted(readBytes(path, MAX_BYTES, 'Keep a file for each upgrade.'), path);
}

export function formatAccepted(accepted: readonly Acceptance[]): string {
  return `${JSON.stringify({ version: VERSION, accepted }, null, 2)}\n`;
}
