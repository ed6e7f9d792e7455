import { getSuggestedQuery, queries } from '@testing-library/dom';

/** A value as source code. */
export function literal(value: unknown): string {
  if (value instanceof RegExp) return String(value);
  if (value instanceof Error) return `new Error(${literal(value.message)})`;
  if (value instanceof Response && !value.body) return `new Response(null, { status: ${value.status} })`;
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  if (typeof value === 'object' && value !== null) {
    const key = (name: string): string => (/^\w+$/.test(name) ? name : literal(name));
    const fields = Object.entries(value).map(([name, field]) => `${key(name)}: ${literal(field)}`);
    return fields.length > 0 ? `{ ${fields.join(', ')} }` : '{}';
  }
  if (typeof value !== 'string') return String(value);
  return `'${JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

/** As `literal`, for a value of the app's, which may hold a cycle. */
export function safeLiteral(value: unknown): string {
  try {
    JSON.stringify(value);
    return literal(value);
  } catch {
    return 'undefined /* as in the scenario */';
  }
}

/** Code that finds this target on the page as it is now. */
export function queryFor(target: EventTarget): string {
  if (target === window || target === document) return target === window ? 'window' : 'document';
  if (!(target instanceof Element)) return 'target /* as in the scenario */';
  const suggestion = getSuggestedQuery(target as HTMLElement);
  if (suggestion) {
    const { queryName, queryArgs } = suggestion as unknown as { queryName: 'Text'; queryArgs: [string] };
    const all: Element[] = queries[`queryAllBy${queryName}`](document.body, ...queryArgs);
    const call = `By${queryName}(${queryArgs.map(literal).join(', ')})`;
    if (all.includes(target))
      return all.length === 1 ? `screen.get${call}` : `screen.getAll${call}[${all.indexOf(target)}]`;
  }
  const index = [...document.getElementsByTagName(target.localName)].indexOf(target);
  return `document.getElementsByTagName(${literal(target.localName)})[${index}]`;
}

const EVENT_FIELDS = ['bubbles', 'cancelable', 'detail', 'data', 'key', 'code', 'newValue', 'clientX', 'clientY'];

export function eventCode(event: Event): string {
  const init = Object.fromEntries(
    EVENT_FIELDS.map((name) => [name, Reflect.get(event, name)]).filter(([, value]) => value),
  );
  return `new ${event.constructor.name}(${literal(event.type)}, ${safeLiteral(init)})`;
}
