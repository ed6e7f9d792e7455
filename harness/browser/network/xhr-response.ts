import type { BrowserWindow } from '../window/jsdom-internals';
import type { Reply } from './network';
import { bytesIn } from './realm';

const XML = /^(text|application)\/xml$|\+xml$/;

const BYTE_ORDER_MARKS: Record<string, string> = { efbbbf: 'utf-8', fffe: 'utf-16le', feff: 'utf-16be' };

const charsetOf = (type: string | null): string | undefined => /charset="?([\w-]+)/i.exec(type ?? '')?.[1];

/** What an XHR has received so far. */
export class XhrResponse {
  size = 0;
  /** The length of the body, or 0 if that is not known. */
  total: number;
  complete = false;
  private readonly chunks: Uint8Array[] = [];
  private readonly parsed = new Map<string, unknown>();

  constructor(
    private readonly xhr: { window: BrowserWindow; forcedType: string | undefined; isCurrent(): boolean },
    readonly reply: Reply,
  ) {
    this.total = Number(this.header('content-length')) || 0;
  }

  header(name: string): string | null {
    return this.reply.headers.find(([key]) => key === name.toLowerCase())?.[1] ?? null;
  }

  add(bytes: Uint8Array): void {
    this.chunks.push(bytes);
    this.size += bytes.length;
  }

  get text(): string {
    const named = charsetOf(this.type);
    const right =
      BYTE_ORDER_MARKS[/^(efbbbf|fffe|feff)?/.exec(this.bytes.toString('hex', 0, 3))?.[0] ?? ''] ??
      named ??
      charsetOf(this.header('content-type'));
    const charset = right === named || this.xhr.isCurrent() ? right : named;
    // Old code reads binary data this way: each byte above 127 becomes a character of the private use area.
    if (charset === 'x-user-defined' && this.xhr.isCurrent()) {
      return this.bytes
        .toString('latin1')
        .replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(0xf700 + byte.charCodeAt(0)));
    }
    const decode = (label?: string): string => new TextDecoder(label).decode(this.bytes, { stream: !this.complete });
    try {
      return decode(charset);
    } catch {
      return decode();
    }
  }

  /**
   * Returns the whole body as the given `responseType`, the same object each time. With `''`, it returns the document
   * for `responseXML`.
   */
  as(kind: XMLHttpRequestResponseType): unknown {
    if (!this.complete) return null;
    if (!this.parsed.has(kind)) this.parsed.set(kind, this.parse(kind));
    return this.parsed.get(kind);
  }

  private get bytes(): Buffer {
    return Buffer.concat(this.chunks);
  }

  private get type(): string {
    return this.xhr.forcedType ?? this.header('content-type') ?? 'text/xml';
  }

  private parse(kind: XMLHttpRequestResponseType): unknown {
    const { window } = this.xhr;
    const type = this.type.replace(/;.*/, '').trim().toLowerCase();
    if (kind === 'arraybuffer') return bytesIn(window, this.bytes).buffer;
    if (kind === 'blob') return new window.Blob([bytesIn(window, this.bytes)], { type });
    if (kind === 'json') {
      try {
        return window.JSON.parse(new TextDecoder().decode(this.bytes));
      } catch {
        return null;
      }
    }
    if (kind === 'document' && type === 'text/html') return new window.DOMParser().parseFromString(this.text, type);
    const document = XML.test(type) ? new window.DOMParser().parseFromString(this.text, 'text/xml') : null;
    return document?.documentElement.localName === 'parsererror' ? null : document;
  }
}
