import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import * as v from 'valibot';
import { InterleaveError } from '../../trace/interleave-error';
import { printable } from '../printable';

export const MEGABYTE = 1024 * 1024;
const MAX_DETAIL = 200;

const detail = (text: string): string => printable(text.slice(0, MAX_DETAIL));

/** A pipe has no size to ask for, so the limit also holds while reading. */
function readBounded(descriptor: number, maxBytes: number): Buffer | undefined {
  if (fstatSync(descriptor).size > maxBytes) return undefined;
  const chunks: Buffer[] = [];
  for (let total = 0; total <= maxBytes; ) {
    const chunk = Buffer.allocUnsafe(MEGABYTE);
    const length = readSync(descriptor, chunk);
    if (length === 0) return Buffer.concat(chunks);
    chunks.push(length < MEGABYTE ? Buffer.from(chunk.subarray(0, length)) : chunk);
    total += length;
  }
  return undefined;
}

export function readBytes(path: string, maxBytes: number, remedy: string): Buffer {
  let bytes: Buffer | undefined;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    bytes = readBounded(descriptor, maxBytes);
  } catch (error) {
    const { code = 'unreadable' } = error as NodeJS.ErrnoException;
    const causes: Record<string, string> = { ENOENT: 'there is no such file', EISDIR: 'it is a folder' };
    throw new InterleaveError(`Cannot read ${path}: ${causes[code] ?? code}. Check the path.`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  if (!bytes) throw new InterleaveError(`${path} is over the limit of ${maxBytes / MEGABYTE} MB. ${remedy}`);
  return bytes;
}

/** JSON starts with an ASCII character, so a zero beside it marks UTF-16, as PowerShell's `>` writes it. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf-16be' : 'utf-8';
}

function decode(bytes: Uint8Array, name: string): string {
  try {
    // Decoding as a stream lets a file that ends within a character be reported as cut short. The decoder drops a BOM.
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes, { stream: true });
  } catch {
    throw new InterleaveError(`${name} is not text in UTF-8 or UTF-16. Save it as UTF-8.`);
  }
}

export function parseJson(bytes: Uint8Array, name: string): unknown {
  const text = decode(bytes, name).trim();
  if (text === '') throw new InterleaveError(`${name} is empty. Save it again.`);
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const position = Number(/position (\d+)/.exec(message)?.[1]);
    if (position >= text.length || /end of JSON|Unterminated/.test(message)) {
      throw new InterleaveError(
        `${name} is cut short: its JSON stops after ${bytes.length} bytes. Save or copy it again.`,
      );
    }
    throw new InterleaveError(`${name} is not JSON (${detail(message)}). Correct it, or save it again.`);
  }
}

export interface Format<Schema extends v.GenericSchema> {
  /** What the file is called in a message, such as `a trace`. */
  noun: string;
  version: number;
  schema: Schema;
  /** A sentence that tells the user how to get a valid file. */
  remedy: string;
}

export function readAs<Schema extends v.GenericSchema>(
  { noun, version, schema, remedy }: Format<Schema>,
  value: unknown,
  name: string,
): v.InferOutput<Schema> {
  const found: unknown = Object(value).version;
  if (typeof found === 'number' && found > version) {
    throw new InterleaveError(
      `${name} is of a newer format: version ${found}, and this react-interleave reads ${noun} up to version ${version}. Update react-interleave.`,
    );
  }
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const where = v.getDotPath(issue) ?? 'the top level';
  const problem = issue.received === 'undefined' ? `${where} is missing` : `at ${where}, ${issue.message}`;
  throw new InterleaveError(`${name} is not ${noun}: ${detail(problem)}. ${remedy}`);
}
