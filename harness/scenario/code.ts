import { getSuggestedQuery, queries } from '@testing-library/dom';
import { bytesOf } from '../browser/window/jsdom-internals';
import { printable } from '../report/printable';
import { formatTarget, type StepTarget, stringLiteral } from '../report/script';
import { gettersOf, tagOf } from './value-copy';

/** A query by role takes time that grows with the square of the elements, and minutes among 10,000 buttons. */
const MAX_ALIKE_TO_QUERY = 1000;
const UNKNOWN = 'undefined /* as in the scenario */';
const MAX_FILE_BYTES = 10_000;
const NATIVE_ERROR = /^(Type|Range|Syntax|Reference|URI|Eval)?Error$/;

function fieldsCode(fields: [string, unknown][], code: (value: unknown) => string): string {
  const key = (name: string): string =>
    name === '__proto__' ? `[${code(name)}]` : /^[a-z_$][\w$]*$/i.test(name) ? name : code(name);
  return fields.length > 0 ? `{ ${fields.map(([name, field]) => `${key(name)}: ${code(field)}`).join(', ')} }` : '{}';
}

const withFields = (made: string, fields: [string, unknown][], code: (value: unknown) => string): string =>
  fields.length > 0 ? `Object.assign(${made}, ${fieldsCode(fields, code)})` : made;

/** The content of a file as code. A long one keeps only its size, unless it is one character repeated. */
function contentCode(blob: Blob, code: (value: unknown) => string): string {
  const bytes = Buffer.from(bytesOf(blob) ?? []);
  const text = bytes.toString();
  const isText = !text.includes('\ufffd');
  if (isText && text.length > 20 && bytes.every((byte) => byte === bytes[0]))
    return `${code(text[0])}.repeat(${text.length})`;
  if (bytes.length > MAX_FILE_BYTES) return `new Uint8Array(${bytes.length}) /* the scenario's content */`;
  return code(isText ? text : new Uint8Array(bytes));
}

function blobCode(blob: Blob, code: (value: unknown) => string): string {
  const { name, type, lastModified } = blob as File;
  const parts = `[${contentCode(blob, code)}]`;
  if (name === undefined) return `new Blob(${parts}, ${code({ type })})`;
  return `new File(${parts}, ${code(name)}, ${code({ ...(type && { type }), lastModified })})`;
}

function objectCode(value: object, code: (value: unknown) => string): string {
  const tag = tagOf(value);
  if (Array.isArray(value)) return `[${value.map(code).join(', ')}]`;
  if (value instanceof EventTarget) return formatTarget(targetOf(value));
  if (tag === 'File' || tag === 'Blob') return blobCode(value as Blob, code);
  if (tag === 'RegExp') return printable(String(value));
  if (tag === 'Date') return `new Date(${code((value as Date).toJSON() ?? Number.NaN)})`;
  if (/^URL(SearchParams)?$/.test(tag)) return `new ${tag}(${code(String(value))})`;
  if (tag === 'ArrayBuffer') return `${code(new Uint8Array(value as ArrayBuffer))}.buffer`;
  if (/^(Map|Set|Headers|\w+Array)$/.test(tag)) return `new ${tag}(${code([...(value as Iterable<unknown>)])})`;
  const { name, message } = value as Error;
  if (tag === 'DOMException') return `new DOMException(${code(message)}, ${code(name)})`;
  if (tag !== 'Error') return /^(Object|Module)$/.test(tag) ? fieldsCode(Object.entries(value), code) : UNKNOWN;
  const isNative = NATIVE_ERROR.test(name);
  const fields = Object.entries({ ...(!isNative && { name }), ...value });
  return withFields(`new ${isNative ? name : 'Error'}(${code(message)})`, fields, code);
}

/**
 * Writes a value as source code. A part that cannot be written, such as a cycle, becomes a comment for the reader to
 * fill in.
 */
export function literal(root: unknown): string {
  const ancestors = new Set<unknown>();
  function code(value: unknown): string {
    if (typeof value === 'string') return stringLiteral(value);
    if (typeof value === 'bigint') return `${value}n`;
    if (typeof value === 'symbol' || ancestors.has(value)) return UNKNOWN;
    if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
    ancestors.add(value);
    const text = objectCode(value, code);
    ancestors.delete(value);
    return text;
  }
  return code(root);
}

/**
 * Writes a `Response` as source code, which is asynchronous because of its body. Returns undefined for any other value.
 */
export function responseCode(value: unknown): Promise<string> | undefined {
  if (tagOf(value) !== 'Response') return undefined;
  const { status, statusText, headers, type, body, bodyUsed } = value as Response;
  if (type === 'error') return Promise.resolve('Response.error()');
  const fields = Object.fromEntries(headers);
  const init = {
    status,
    ...(statusText && { statusText }),
    ...(Object.keys(fields).length > 0 && { headers: fields }),
  };
  const read = body && !bodyUsed ? (value as Response).clone().arrayBuffer() : Promise.resolve(null);
  return read.then((buffer) => {
    const text = buffer && new TextDecoder().decode(new Uint8Array(buffer));
    return `new Response(${literal(buffer && text?.includes('\ufffd') ? new Uint8Array(buffer) : text)}, ${literal(init)})`;
  });
}

/** How a script finds this target on the page as it is now. */
export function targetOf(target: EventTarget): StepTarget {
  if (target === window || target === document) return { args: target === window ? 'window' : 'document' };
  if (!(target instanceof Element)) return { args: 'target /* as in the scenario */' };
  const alike = [...document.querySelectorAll('*')].filter(({ localName }) => localName === target.localName);
  const suggestion = alike.length <= MAX_ALIKE_TO_QUERY && getSuggestedQuery(target as HTMLElement);
  if (suggestion) {
    const { queryName: by, queryArgs } = suggestion as unknown as { queryName: 'Text'; queryArgs: [string] };
    const all: Element[] = queries[`queryAllBy${by}`](document.body, ...queryArgs);
    const index = all.length > 1 ? all.indexOf(target) : undefined;
    if (all.includes(target)) return { by, args: queryArgs.map(literal).join(', '), index };
  }
  const index = alike.indexOf(target);
  return { by: 'TagName', args: stringLiteral(target.localName), index };
}

/**
 * The fields of an event that its constructor does not take: the dispatch sets them, or they follow from other fields.
 */
const NOT_INIT = /^(type|target|srcElement|currentTarget|eventPhase|timeStamp|isTrusted|ports|[xy]|(page|offset)[XY])$/;

export function eventCode(event: Event): string {
  // A pasted script cannot name the app's own subclass of Event, so it gets the built-in class with the same fields.
  const name =
    Reflect.get(globalThis, event.constructor.name) === event.constructor ? event.constructor.name : tagOf(event);
  const plain = new (Reflect.get(globalThis, name) ?? Event)(event.type);
  const isSet = ([key, value]: [string, unknown]): boolean => !NOT_INIT.test(key) && !Object.is(value, plain[key]);
  const fields = [...gettersOf(event), ...Object.entries(event)].filter(isSet);
  const [init, own] = [true, false].map((wanted) => fields.filter(([key]) => key in plain === wanted));
  return withFields(`new ${name}(${literal(event.type)}, ${fieldsCode(init ?? [], literal)})`, own ?? [], literal);
}
