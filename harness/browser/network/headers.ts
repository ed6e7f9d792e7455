// The headers that belong to the browser, and not to the page: https://fetch.spec.whatwg.org/#forbidden-request-header
import type { RunVersion } from '../../search/versions';
import { type BrowserWindow, type DocumentImpl, implOf } from '../window/jsdom-internals';

const FORBIDDEN =
  /^(accept-(charset|encoding)|access-control-request-.*|connection|content-length|cookie2?|date|dnt|expect|host|keep-alive|origin|referer|set-cookie|te|trailer|transfer-encoding|upgrade|user-agent|via|proxy-.*|sec-.*)$/;

/** All that a call with `mode: 'no-cors'` may send. */
function isSafelisted([name, value]: [string, string]): boolean {
  if (name !== 'content-type') return /^(accept|(accept|content)-language|cookie)$/.test(name);
  return /^(text\/plain|multipart\/form-data|application\/x-www-form-urlencoded)\s*(;|$)/i.test(value);
}

/**
 * Applies the browser's rules for cookies and forbidden headers. The version is asked before each change, since old
 * tokens replay without them.
 */
export class BrowserHeaders {
  private readonly jar: DocumentImpl['_cookieJar'];

  constructor(
    private readonly window: BrowserWindow,
    private readonly version: RunVersion,
  ) {
    this.jar = implOf<DocumentImpl>(window.document)._cookieJar;
  }

  /** Takes out what the page may not send, and puts in its cookies. */
  prepare(request: Request): void {
    const { headers, url } = request;
    const unsafe = request.mode === 'no-cors' ? [...headers].filter((header) => !isSafelisted(header)) : [];
    for (const [name] of unsafe) if (this.version.request('network as the standards say')) headers.delete(name);
    const forbidden = [...headers.keys()].filter((name) => FORBIDDEN.test(name));
    const cookies = this.hasCredentials(request) && this.jar.getCookieStringSync(url);
    if ((forbidden.length === 0 && !cookies) || !this.mayChange()) return;
    for (const name of forbidden) headers.delete(name);
    if (cookies) headers.set('cookie', cookies);
  }

  keepCookies(request: Request, cookies: readonly string[]): void {
    if (cookies.length === 0 || !this.hasCredentials(request) || !this.mayChange()) return;
    for (const cookie of cookies) this.jar.setCookieSync(cookie, request.url, { ignoreError: true });
  }

  isCrossOrigin(url: string): boolean {
    return new URL(url).origin !== this.window.location.origin;
  }

  private mayChange(): boolean {
    return this.version.request('HTTP as in a browser');
  }

  private hasCredentials({ credentials, url }: Request): boolean {
    return credentials === 'include' || (credentials === 'same-origin' && !this.isCrossOrigin(url));
  }
}
