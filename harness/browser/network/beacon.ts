import type { BrowserWindow } from '../window/jsdom-internals';
import { MAX_KEEPALIVE_BYTES, sizeOf, toNodeBody } from './bodies';
import { NETWORK_KEY, type Network } from './network';

/** `navigator.sendBeacon`. A beacon is a POST whose reply the page never sees. */
export function sendBeacon(window: BrowserWindow, address: string | URL, body: BodyInit | null = null): boolean {
  const { baseURI } = window.document;
  const url = URL.canParse(String(address), baseURI) ? new URL(address, baseURI).href : '';
  if (!/^https?:/.test(url)) throw new window.TypeError('Beacons are only supported over HTTP(S).');
  if (sizeOf(toNodeBody(window, body).body) > MAX_KEEPALIVE_BYTES) return false;
  const network: Network = Reflect.get(window, NETWORK_KEY);
  network.fetch(url, { method: 'POST', body, credentials: 'include', keepalive: true }).catch(() => {});
  return true;
}
