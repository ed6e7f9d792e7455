import { types } from 'node:util';
import { type BrowserWindow, bytesOf, implOf } from '../window/jsdom-internals';
import { bytesIn } from './realm';

/** The most that a beacon, or a call with `keepalive`, may send. */
export const MAX_KEEPALIVE_BYTES = 65_536;
const BOUNDARY = '----InterleaveFormBoundary';

/** A body in a form that Node's classes take, with the content type that it implies. */
interface NodeBody {
  body: BodyInit | null | undefined;
  type?: string;
}

const copyOf = (blob: Blob): Uint8Array<ArrayBuffer> => new Uint8Array(bytesOf(blob) ?? []);

function multipart(form: FormData): NodeBody {
  const quote = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
  const parts = [...form].flatMap(([name, value]) => {
    const head = `--${BOUNDARY}\r\nContent-Disposition: form-data; name=${quote(name)}`;
    if (typeof value === 'string') return [Buffer.from(`${head}\r\n\r\n${value.replace(/\r\n?|\n/g, '\r\n')}\r\n`)];
    const file = `; filename=${quote(value.name)}\r\nContent-Type: ${value.type || 'application/octet-stream'}`;
    return [Buffer.from(`${head}${file}\r\n\r\n`), copyOf(value), Buffer.from('\r\n')];
  });
  const body = new Uint8Array(Buffer.concat([...parts, Buffer.from(`--${BOUNDARY}--\r\n`)]));
  return { body, type: `multipart/form-data; boundary=${BOUNDARY}` };
}

/**
 * Converts jsdom's kinds of body for Node's `Request` and `Response`, which would otherwise send "[object FormData]".
 */
export function toNodeBody(window: BrowserWindow, body: BodyInit | Document | null | undefined): NodeBody {
  if (body instanceof window.URLSearchParams) {
    return { body: String(body), type: 'application/x-www-form-urlencoded;charset=UTF-8' };
  }
  if (typeof body !== 'object' || body === null || !implOf(body)) return { body: body as BodyInit };
  if (body instanceof window.Blob) return { body: copyOf(body), type: body.type };
  if (body instanceof window.FormData) return multipart(body);
  if (body instanceof window.Document) {
    return { body: new window.XMLSerializer().serializeToString(body), type: `${body.contentType};charset=UTF-8` };
  }
  return { body: String(body) };
}

/** The number of bytes in a body that `toNodeBody` has given. */
export function sizeOf(body: NodeBody['body']): number {
  return (body as ArrayBuffer | undefined)?.byteLength ?? Buffer.byteLength(String(body ?? ''));
}

export async function formDataIn(window: BrowserWindow, form: FormData): Promise<FormData> {
  const copy = new window.FormData();
  for (const [name, value] of form) {
    if (typeof value === 'string') copy.append(name, value);
    else
      copy.append(
        name,
        new window.File([bytesIn(window, await value.arrayBuffer())], value.name, { type: value.type }),
      );
  }
  return copy;
}

/** A body that was given whole, as the value of its JSON, or else as text. Undefined for any other. */
export function parseBody(body: unknown, json: JSON = JSON): unknown {
  const bytes = typeof body === 'string' ? undefined : binaryOf(body);
  const text = bytes ? Buffer.from(bytes).toString() : body;
  if (typeof text !== 'string') return undefined;
  try {
    return json.parse(text);
  } catch {
    return text;
  }
}

/** A copy of binary data of any kind and realm. Undefined for any other value. */
export function binaryOf(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice();
  if (types.isAnyArrayBuffer(value)) return new Uint8Array(value).slice();
  const bytes = typeof value === 'object' && value !== null ? bytesOf(value as Blob) : undefined;
  return bytes && new Uint8Array(bytes);
}
