import { active } from '../window/active';
import type { BrowserWindow } from '../window/jsdom-internals';
import { standIn } from '../window/stand-in';

/** The blobs of each run by their URLs. A URL that has been revoked maps to undefined. */
const registries = new WeakMap<object, Map<string, Blob | undefined>>();

export function blobAt(url: string): Blob | undefined {
  return active.run && registries.get(active.run)?.get(url.replace(/#.*/, ''));
}

export function createObjectURL(window: BrowserWindow, blob: unknown): string {
  if (!(blob instanceof window.Blob)) throw new window.TypeError('createObjectURL needs a Blob or a File.');
  const owner = active.run ?? window;
  const registry = registries.get(owner) ?? new Map();
  const id = String(registry.size + 1).padStart(12, '0');
  const url = `blob:${window.location.origin}/00000000-0000-4000-8000-${id}`;
  registries.set(owner, registry.set(url, blob));
  return url;
}

export function revokeObjectURL(url: unknown): void {
  if (active.run && blobAt(String(url))) registries.get(active.run)?.set(String(url), undefined);
}

/** Vitest leaves Node's `URL.createObjectURL` in place, which would give another random URL in each run. */
export function standInForBlobUrls(window: BrowserWindow): void {
  standIn(window.URL, 'createObjectURL', ({ args: [blob], real }) =>
    blob instanceof window.Blob ? createObjectURL(window, blob) : real(),
  );
  standIn(window.URL, 'revokeObjectURL', ({ args: [url], real }) =>
    blobAt(String(url)) ? revokeObjectURL(url) : real(),
  );
}
