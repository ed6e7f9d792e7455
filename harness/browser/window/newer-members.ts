import type { RunVersion } from '../../search/versions';
import { EXISTING_TEST_KEY } from '../host-key';
import { sendBeacon } from '../network/beacon';
import { createObjectURL, revokeObjectURL } from '../network/blob-urls';
import { streamIn } from '../network/realm';
import type { BrowserWindow } from './jsdom-internals';
import { defineValue, replaceMember, type Undo, undoAll } from './properties';

function streamOf(window: BrowserWindow, blob: Blob): ReadableStream {
  return streamIn(window, {
    async pull(controller) {
      if (blob.size > 0) controller.enqueue(new window.Uint8Array(await blob.arrayBuffer()));
      controller.close();
    },
  });
}

/**
 * Defines methods that jsdom lacks and that runs have had only since version 3, until the result is called. Apps test
 * for them, as in `'sendBeacon' in navigator`, so they do not exist at all outside a run or for an older token.
 */
export function lendNewerMembers(window: BrowserWindow, version: RunVersion): Undo {
  // An existing test was written for a window without them, and has no server for a beacon.
  if (!version.has('more of the platform') || EXISTING_TEST_KEY in window) return () => {};
  const members: [owner: object, name: string, method: unknown][] = [
    [window.Navigator.prototype, 'sendBeacon', (url: string, body?: BodyInit) => sendBeacon(window, url, body)],
    [window.URL, 'createObjectURL', (blob: unknown) => createObjectURL(window, blob)],
    [window.URL, 'revokeObjectURL', revokeObjectURL],
    [
      window.Blob.prototype,
      'stream',
      function stream(this: Blob) {
        return streamOf(window, this);
      },
    ],
  ];
  const lend = ([owner, name, method]: (typeof members)[number]): Undo =>
    replaceMember(owner, name, {
      get: () => version.request('more of the platform') && method,
      set(value) {
        defineValue(this, name, value);
      },
    });
  return undoAll(members.filter(([owner, name]) => !(name in owner)).map(lend));
}
