import { type ConstructorOptions, CookieJar, JSDOM, ResourceLoader, VirtualConsole } from 'jsdom';

/** Vitest's `environmentOptions.jsdom`. */
export interface JsdomOptions extends Omit<ConstructorOptions, 'cookieJar'> {
  html?: string;
  cookieJar?: boolean;
  console?: boolean;
}

/** `print` gets what jsdom has to say: what it does not implement, and each uncaught error. */
export function createDom(given: JsdomOptions, print: (error: Error) => void): JSDOM {
  const { html = '<!DOCTYPE html>', cookieJar, console: _, userAgent, ...options } = given;
  return new JSDOM(html, {
    url: 'http://localhost:3000',
    pretendToBeVisual: true,
    runScripts: 'dangerously',
    resources: userAgent ? new ResourceLoader({ userAgent }) : undefined,
    cookieJar: cookieJar ? new CookieJar() : undefined,
    virtualConsole: new VirtualConsole().on('jsdomError', print),
    ...options,
  });
}
