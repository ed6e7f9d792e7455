import { BroadcastChannel as NodeChannel } from 'node:worker_threads';
import { active } from './active';
import { cloneIn } from './clone';
import { type BrowserWindow, dispatchTrusted } from './jsdom-internals';
import { post } from './messages';
import { filterAssignments } from './properties';

function createBroadcastChannel(window: BrowserWindow): unknown {
  /** A channel that is opened during a run is closed when the run ends, as it would be when a page unloads. */
  const channels = new WeakMap<object, Set<BroadcastChannel>>();

  function openChannels(owner: object = active.run ?? window): Set<BroadcastChannel> {
    const open = channels.get(owner) ?? new Set();
    channels.set(owner, open);
    return open;
  }

  class BroadcastChannel extends window.EventTarget {
    readonly name: string;
    onmessage: ((event: Event) => void) | null = null;
    readonly #home = openChannels();

    constructor(name: string) {
      super();
      this.name = String(name);
      this.#home.add(this);
      this.addEventListener('message', (event) => this.onmessage?.(event));
    }

    postMessage(message: unknown): void {
      if (!this.#home.has(this)) throw new window.DOMException('Channel is closed', 'InvalidStateError');
      for (const other of new Set([...openChannels(window), ...openChannels()])) {
        if (other === this || other.name !== this.name) continue;
        const init = { data: cloneIn(window, message), origin: window.origin };
        const run = (): void => {
          if (other.#home.has(other) && window.document)
            dispatchTrusted(other, new window.MessageEvent('message', init));
        };
        post({ actor: 'browser', label: `broadcast on ${this.name}`, run });
      }
    }

    close(): void {
      this.#home.delete(this);
    }
  }
  return BroadcastChannel;
}

/** A project may replace the class with a mock, but not with Node's, whose messages arrive in real time. */
export function installBroadcastChannel(window: BrowserWindow): void {
  const own = createBroadcastChannel(window);
  filterAssignments(window, 'BroadcastChannel', own, (assigned) => (assigned === NodeChannel ? own : assigned));
}
