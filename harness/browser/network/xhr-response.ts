import type { BrowserWindow } from '../window/jsdom-internals';

/** A reply that has been read to its end. */
export interface Received {
  response: Response;
  bytes: ArrayBuffer;
}

export function textOf({ bytes }: Received, type: string): string {
  try {
    return new TextDecoder(/charset="?([\w-]+)/i.exec(type)?.[1]).decode(bytes);
  } catch {
    return new TextDecoder().decode(bytes);
  }
}

export function documentOf(window: BrowserWindow, received: Received, type: string): Document | null {
  const kind = /html/.test(type) ? 'text/html' : /xml/.test(type) && 'text/xml';
  return kind ? new window.DOMParser().parseFromString(textOf(received, type), kind) : null;
}

/** The value of `xhr.response`. `type` is the content type. */
export function responseOf(
  window: BrowserWindow,
  received: Received,
  kind: XMLHttpRequestResponseType,
  type: string,
): unknown {
  if (kind === 'arraybuffer') return received.bytes;
  if (kind === 'blob') return new window.Blob([received.bytes], { type });
  if (kind === 'document') return documentOf(window, received, type);
  try {
    return window.JSON.parse(textOf(received, ''));
  } catch {
    return null;
  }
}

export function visibleHeaders(received: Received | undefined): [string, string][] {
  return [...(received?.response.headers ?? [])].filter(([name]) => name !== 'set-cookie');
}
