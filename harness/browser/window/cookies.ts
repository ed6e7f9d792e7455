import type { RunVersion } from '../../search/versions';
import { type BrowserWindow, type Cookie, type DocumentImpl, implOf } from './jsdom-internals';
import { replaceValue, type Undo, undoAll } from './properties';

const MAX_BYTES = 4096;
const MAX_LIFE_MS = 400 * 86_400_000;
/** Chromium counts these origins as secure, although they have no TLS. */
const LOOPBACK = /^http:(?=\/\/(([\w.-]+\.)?localhost|127\.[\d.]+|\[::1\])([:/]|$))/;
const SECURE = /;\s*secure\s*(;|$)/i;
const LIFETIME = /;\s*(expires|max-age)\s*=/i;

const trusted = (url: string): string => url.replace(LOOPBACK, 'https:');

function isRefusedByChromium(text: string, url: string): boolean {
  if (Buffer.byteLength(text.replace(/;.*/s, '').replace('=', '').trim()) > MAX_BYTES) return true;
  return SECURE.test(text) ? !trusted(url).startsWith('https:') : /;\s*samesite\s*=\s*none/i.test(text);
}

/** When a cookie that is set at `nowMs` expires. `Max-Age` goes before `Expires`. */
function expiryOf({ maxAge, expires }: Cookie, nowMs: number): number {
  // tough-cookie writes 'Infinity' for a cookie without a date.
  const endMs = maxAge === null || maxAge === undefined ? Number(expires) : nowMs + Number(maxAge) * 1000;
  return Math.min(endMs, nowMs + MAX_LIFE_MS);
}

/**
 * Makes jsdom's cookie jar follow Chromium's rules and the run's clock, until the result is called. The jar itself
 * compares `Expires` with the real date, and counts `Max-Age` from the last time that the cookie was read.
 */
export function followCookies(window: BrowserWindow, version: RunVersion): Undo {
  const jar = implOf<DocumentImpl>(window.document)._cookieJar;
  const { getCookieStringSync: get, setCookieSync: set } = jar;
  const expiries = new Map<Cookie, number>();
  const isCurrent = (): boolean => version.request('cookies as in a browser');

  function dropExpired(): void {
    for (const [cookie, endMs] of expiries) {
      if (endMs > window.Date.now()) continue;
      cookie.maxAge = 0;
      expiries.delete(cookie);
    }
  }

  function getCookies(url: string, options?: object): string {
    dropExpired();
    const plain = get.call(jar, url, options);
    const withSecure = get.call(jar, trusted(url), options);
    return plain === withSecure || isCurrent() ? withSecure : plain;
  }

  function setCookie(given: string | Cookie, url: string, options?: object): Cookie | undefined {
    if (typeof given !== 'string' || !version.has('cookies as in a browser')) return set.call(jar, given, url, options);
    if (isRefusedByChromium(given, url)) return void isCurrent();
    const before = jar.getCookiesSync(trusted(url), { allPaths: true });
    const cookie = set.call(jar, given, url, options);
    if (!cookie) return undefined;
    const old = before.find(
      ({ key, path, domain }) => key === cookie.key && path === cookie.path && domain === cookie.domain,
    );
    // Cookies are listed from the oldest to the newest, and a new value makes a cookie new.
    if (old && old.value !== cookie.value && before.length > 1 && isCurrent()) {
      const newest = Math.max(...before.map(({ creationIndex }) => creationIndex));
      Object.assign(cookie, { creation: new Date(), creationIndex: newest + 1 });
    }
    if (LIFETIME.test(given) && isCurrent()) {
      expiries.set(cookie, expiryOf(cookie, window.Date.now()));
      Object.assign(cookie, { expires: 'Infinity', maxAge: null });
      dropExpired();
    }
    return cookie;
  }

  return undoAll([replaceValue(jar, 'getCookieStringSync', getCookies), replaceValue(jar, 'setCookieSync', setCookie)]);
}
