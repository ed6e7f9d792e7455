import type { BrowserWindow } from '../window/jsdom-internals';

const CLASSIC_SCRIPT = /^((text|application)\/javascript)?$/i;

/**
 * Puts an app's `index.html` on the page: the body, and the parts of the head that apps read. Nothing is fetched.
 * Returns the text of its inline scripts, which often set a global such as `window.config`.
 */
export function showIndexPage(window: BrowserWindow, html: string): string[] {
  const { document } = window;
  const parsed = new window.DOMParser().parseFromString(html, 'text/html');
  const scripts = [...parsed.querySelectorAll('script')];
  const inline = scripts.filter((script) => !script.hasAttribute('src') && CLASSIC_SCRIPT.test(script.type));
  for (const element of parsed.querySelectorAll('script:not([type*=json]), noscript, link')) element.remove();
  for (const name of ['documentElement', 'body'] as const) {
    for (const attribute of parsed[name].attributes) document[name].setAttributeNode(attribute.cloneNode() as Attr);
  }
  document.head.append(...parsed.head.children);
  document.body.append(...parsed.body.childNodes);
  return inline.map((script) => script.text);
}
