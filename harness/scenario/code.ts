import { getSuggestedQuery, queries } from '@testing-library/dom';
import { printable } from '../report/printable';
import { gettersOf, tagOf } from './value-copy';

const UNKNOWN = 'undefined /* as in the scenario */';
const NATIVE_ERROR = /^(Type|Range|Syntax|Reference|URI|Eval)?Error$/;

function fieldsCode(fields: [string, unknown][], code: (value: unknown) => string): string {
  const key = (name: string): string =>
    name === '__proto__' ? `[${code(name)}]` : /^[a-z_$][\w$]*$/i.test(name) ? name : code(name);
  return fields.length > 0 ? `{ ${fields.map(([name, field]) => `${key(name)}: ${code(field)}`).join(', ')} }` : '{}';
}

const withFields = (made: string, fields: [string, unknown][], code: (value: unknown) => string): string =>
  fields.length > 0 ? `Object.assign(${made}, ${fieldsCode(fields, code)})` : made;

function objectCode(value: object, code: (value: unknown) => string): string {
  const tag = tagOf(value);
  if (Array.isArray(value)) return `[${value.map(code).join(', ')}]`;
  if (value instanceof EventTarget) return queryFor(value);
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

/** A value as source code. What has none, such as a cycle, is left for the reader to fill in. */
export function literal(root: unknown): string {
  const ancestors = new Set<unknown>();
  function code(value: unknown): string {
    if (typeof value === 'string') {
      return `'${printable(JSON.stringify(value).slice(1, -1)).replace(/\\.|'/g, (mark) => (mark === '\\"' ? '"' : mark === "'" ? "\\'" : mark))}'`;
    }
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

/** A response's body can only be read later. Undefined for any other value. */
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

/** Code that finds this target on the page as it is now. */
export function queryFor(target: EventTarget): string {
  if (target === window || target === document) return target === window ? 'window' : 'document';
  if (!(target instanceof Element)) return 'target /* as in the scenario */';
  const suggestion = getSuggestedQuery(target as HTMLElement);
  if (suggestion) {
    const { queryName, queryArgs } = suggestion as unknown as { queryName: 'Text'; queryArgs: [string] };
    const all: Element[] = queries[`queryAllBy${queryName}`](document.body, ...queryArgs);
    const call = `By${queryName}(${queryArgs.map((arg) => literal(arg)).join(', ')})`;
    if (all.includes(target))
      return all.length === 1 ? `screen.get${call}` : `screen.getAll${call}[${all.indexOf(target)}]`;
  }
  const index = [...document.getElementsByTagName(target.localName)].indexOf(target);
  return `document.getElementsByTagName(${literal(target.localName)})[${index}]`;
}

/** What the dispatch sets, or what follows from other fields. */
const NOT_INIT = /^(type|target|srcElement|currentTarget|eventPhase|timeStamp|isTrusted|ports|[xy]|(page|offset)[XY])$/;

export function eventCode(event: Event): string {
  // The app's own class is out of a script's reach, but its fields are not.
  const name =
    Reflect.get(globalThis, event.constructor.name) === event.constructor ? event.constructor.name : tagOf(event);
  const plain = new (Reflect.get(globalThis, name) ?? Event)(event.type);
  const isSet = ([key, value]: [string, unknown]): boolean => !NOT_INIT.test(key) && !Object.is(value, plain[key]);
  const fields = [...gettersOf(event), ...Object.entries(event)].filter(isSet);
  const [init, own] = [true, false].map((wanted) => fields.filter(([key]) => key in plain === wanted));
  return withFields(`new ${name}(${literal(event.type)}, ${fieldsCode(init ?? [], literal)})`, own ?? [], literal);
}
