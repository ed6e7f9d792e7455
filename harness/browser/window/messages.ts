import { inMacrotask } from '../loop/checkpoint';
import type { Task, TaskSpec } from '../loop/event-loop';
import { active } from './active';
import { queueDatabaseTask } from './database-tasks';
import { EventCopies } from './event-copies';
import { type BrowserWindow, dispatchTrusted, implOf } from './jsdom-internals';
import { filterAssignments } from './properties';

const MAX_TURNS_BEFORE_A_RUN = 100;
let undelivered = 0;

/**
 * Labels a task as React's if its handler is the scheduler's, which has this name in every development build from 16.10
 * on.
 */
function describe(handler: unknown, label: string): Pick<TaskSpec, 'actor' | 'label'> {
  const isReact = typeof handler === 'function' && handler.name === 'performWorkUntilDeadline';
  return isReact ? { actor: 'react', label: 'task' } : { actor: 'browser', label };
}

/** Queues a task in the run, or with Node if there is none. */
export function post(spec: TaskSpec): void {
  if (active.run) {
    active.run.world.loop.post(spec);
    return;
  }
  undelivered++;
  setImmediate(() => {
    undelivered--;
    spec.run();
  });
}

/**
 * Waits for the messages that were posted before the run. React posts no new message while one is undelivered, so it
 * would otherwise schedule nothing in the run.
 */
export async function deliverEarlierMessages(): Promise<void> {
  for (let turn = 0; turn === 0 || (undelivered > 0 && turn < MAX_TURNS_BEFORE_A_RUN); turn++) {
    await inMacrotask(() => {});
  }
}

function createMessageChannel(window: BrowserWindow): unknown {
  const { document } = window;
  const copies = new EventCopies();
  function messageOf(data: unknown): Event {
    const create = (): Event => new window.MessageEvent('message', { data });
    // React posts one of these for each of its tasks.
    return data === null ? copies.get('empty', create) : create();
  }
  class MessagePort extends window.EventTarget {
    #other: MessagePort = this;
    #handler: ((event: Event) => void) | null = null;
    /** The messages that arrived before `start()` was called. Undefined once the port has started. */
    #held: unknown[] | undefined = [];
    #closed = false;

    constructor(other?: MessagePort) {
      super();
      // jsdom sets `window.event` only for targets that it can trace to a document.
      Object.defineProperty(this, '_ownerDocument', { value: implOf(document) });
      if (!other) return;
      this.#other = other;
      other.#other = this;
    }

    get onmessage(): ((event: Event) => void) | null {
      return this.#handler;
    }

    set onmessage(handler) {
      this.#handler = handler;
      this.addEventListener('message', this.#callHandler);
      this.start();
    }

    postMessage(data: unknown): void {
      if (!this.#closed) this.#other.#receive(data);
    }

    start(): void {
      const held = this.#held ?? [];
      this.#held = undefined;
      for (const data of held) this.#receive(data);
    }

    close(): void {
      this.#closed = true;
    }

    #callHandler = (event: Event): void => this.#handler?.call(this, event);

    #receive(data: unknown): void {
      if (this.#held) {
        this.#held.push(data);
        return;
      }
      const run = (): void => {
        // A closed window has no document: the test file is over.
        if (!this.#closed && window.document) dispatchTrusted(this, messageOf(data));
      };
      post({ ...describe(this.#handler, 'message'), run });
    }
  }
  return class MessageChannel {
    readonly port1 = new MessagePort();
    readonly port2 = new MessagePort(this.port1);
  };
}

type Callable = (...args: unknown[]) => unknown;

/**
 * Defines a global that is undefined until the project assigns a polyfill. During a run, calls of that polyfill go to
 * `virtual`.
 */
function interceptPolyfill(window: BrowserWindow, name: string, virtual: (real: Callable, args: unknown[]) => unknown) {
  const apply = (real: Callable, self: unknown, args: unknown[]): unknown =>
    active.run ? virtual(real, args) : Reflect.apply(real, self, args);
  filterAssignments(window, name, undefined, (polyfill) =>
    typeof polyfill === 'function' ? new Proxy(polyfill as Callable, { apply }) : polyfill,
  );
}

/**
 * Puts the two ways in which React's scheduler posts a task under the run's control. Projects often
 * assign Node's versions of them in a set-up file, which would carry React's tasks out of the run.
 */
export function installMessages(window: BrowserWindow): void {
  const MessageChannel = createMessageChannel(window);
  filterAssignments(window, 'MessageChannel', MessageChannel, () => MessageChannel);
  interceptPolyfill(window, 'setImmediate', function interceptImmediate(_, [handler, ...args]): unknown {
    const loop = active.run?.world.loop;
    const run = (): void => loop?.callback(() => (handler as Callable)(...args));
    const task = { ...describe(handler, 'setImmediate'), run };
    return task.actor !== 'react' && queueDatabaseTask(interceptImmediate, run) ? undefined : loop?.post(task);
  });
  interceptPolyfill(window, 'clearImmediate', (real, [handle]) => {
    const isTask = typeof (handle as Task | undefined)?.chain === 'number';
    return isTask ? active.run?.world.loop.cancel(handle as Task) : real(handle);
  });
}
