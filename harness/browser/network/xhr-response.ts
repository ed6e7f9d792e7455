import type { BrowserWindow } from '../window/jsdom-internals';
import type { Reply } from './network';
import { bytesIn } from './realm';

const XML = /^(text|application)\/xml$|\+xml$/;

/** What an XHR has received so far. */
export class XhrResponse {
  size = 0;
  /** The length of the body, or 0 if that is not known. */
  total: number;
  complete = false;
  private readonly chunks: Uint8Array[] = [];
  private readonly parsed = new Map<string, unknown>();

  constructor(
    private readonly window: BrowserWindow,
    readonly reply: Reply,
    private readonly forcedType: () => string | undefined,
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
    const decode = (charset?: string): string =>
      new TextDecoder(charset).decode(this.bytes, { stream: !this.complete });
    try {
      return decode(/charset="?([\w-]+)/i.exec(this.type)?.[1]);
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

  private get bytes(): Uint8Array {
    return Buffer.concat(this.chunks);
  }

  private get type(): string {
    return this.forcedType() ?? this.header('content-type') ?? 'text/xml';
  }

  private parse(kind: XMLHttpRequestResponseType): unknown {
    const { window } = this;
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
