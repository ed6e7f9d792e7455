const MAX_DEPTH = 4;
const MAX_ITEMS = 20;
const MAX_LENGTH = 200;

function previewObject(value: object, depth: number): string {
  const list = (open: string, items: string[], total: number, close: string): string =>
    `${open}${[...items, ...(total > MAX_ITEMS ? ['…'] : [])].join(', ')}${close}`;
  const tag = Object.prototype.toString.call(value).slice(8, -1);
  if ('nodeName' in value && 'nodeType' in value) return `<${String(value.nodeName).toLowerCase()}>`;
  if ('$$typeof' in value) return '<element>';
  if (tag === 'Error') return String(value);
  if (tag === 'Date') return String((value as Date).toJSON());
  if (depth >= MAX_DEPTH) return '…';
  if (['Array', 'Set', 'Map'].includes(tag)) {
    const items = [...(value as Iterable<unknown>)];
    const shown = items.slice(0, MAX_ITEMS).map((item) => previewAt(item, depth + 1));
    return list(tag === 'Array' ? '[' : `${tag}[`, shown, items.length, ']');
  }
  if (tag !== 'Object') return tag;
  // A getter is the app's code, and could change what the run does.
  const fields = Object.entries(Object.getOwnPropertyDescriptors(value)).filter(([, field]) => field.enumerable);
  const shown = fields
    .slice(0, MAX_ITEMS)
    .map(([key, field]) => `${key}: ${field.get ? '…' : previewAt(field.value, depth + 1)}`);
  return list('{', shown, fields.length, '}');
}

function previewAt(value: unknown, depth: number): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return 'function';
  if (typeof value === 'object' && value !== null) return previewObject(value, depth);
  return Object.is(value, -0) ? '-0' : String(value);
}

/** Any value as one short line. It never throws, and it ends on cycles. */
export function preview(value: unknown): string {
  try {
    const text = previewAt(value, 0);
    return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH - 1)}…` : text;
  } catch {
    return '…';
  }
}

/** The line that `sim.log` makes: strings as they are, other values as JSON where they have one. */
export function logLine(values: unknown[]): string {
  const show = (value: unknown): string => {
    if (typeof value === 'string') return value;
    try {
      const isError = Object.prototype.toString.call(value) === '[object Error]';
      return isError ? String(value) : String(JSON.stringify(value));
    } catch {
      return preview(value);
    }
  };
  return values.map(show).join(' ');
}
