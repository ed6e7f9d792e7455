import { webcrypto } from 'node:crypto';
import { types } from 'node:util';
import { asTask } from '../loop/real-work';
import { bytesIn } from '../network/realm';
import { active } from './active';
import { type BrowserWindow, bytesOf } from './jsdom-internals';
import { standIn, supplyInRuns } from './stand-in';

/**
 * Makes the result of each `crypto.subtle` call arrive in a task. The work starts at once, since it must copy its
 * arguments.
 */
function standInForSubtle(): void {
  const prototype = Object.getPrototypeOf(webcrypto.subtle);
  for (const name of Object.getOwnPropertyNames(prototype).filter((key) => key !== 'constructor')) {
    standIn(prototype, name, ({ world, args, real }) => {
      const window = active.run?.window as BrowserWindow;
      // Node refuses a buffer of another realm, but not a view of one.
      for (const [index, arg] of args.entries()) if (types.isArrayBuffer(arg)) args[index] = new Uint8Array(arg);
      const result = (real() as Promise<unknown>).then((value) =>
        types.isArrayBuffer(value) ? bytesIn(window, value as ArrayBuffer).buffer : value,
      );
      result.catch(() => {});
      return asTask(world.loop, `crypto.subtle.${name}`, () => result, `crypto.subtle.${name}`);
    });
  }
}

/** `crypto.subtle` and the promises of a `Blob`, which jsdom lacks. */
export function installBinaryWork(window: BrowserWindow): void {
  const reader = (convert: (bytes: Uint8Array) => unknown) =>
    function (this: Blob): Promise<unknown> {
      const read = async (): Promise<unknown> => convert(bytesOf(this) as Uint8Array);
      return active.run ? asTask(active.run.world.loop, 'file read', read, 'file read') : read();
    };
  supplyInRuns(window.Blob.prototype, {
    text: reader((bytes) => new TextDecoder().decode(bytes)),
    bytes: reader((bytes) => bytesIn(window, bytes)),
    arrayBuffer: reader((bytes) => bytesIn(window, bytes).buffer),
  });
  standInForSubtle();
  supplyInRuns(window.crypto, { subtle: webcrypto.subtle });
}
