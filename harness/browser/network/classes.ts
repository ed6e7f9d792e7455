import { active } from '../window/active';
import type { BrowserWindow } from '../window/jsdom-internals';
import { formDataIn, parseBody, toNodeBody } from './bodies';
import type { Network } from './network';
import { bytesIn, errorIn, inRealm, promiseIn } from './realm';

type Message = Body & { headers: Headers };
export type Classes = Pick<Network, 'Request' | 'Response' | 'isStreamed' | 'peekBody'>;

const COPIED = ['method', 'headers', 'mode', 'credentials', 'cache', 'redirect', 'keepalive', 'signal'] as const;

/** Defines the methods that read a body, so that their promises, values and errors belong to the test's realm. */
function defineReaders(window: BrowserWindow, prototype: object, base: Body): void {
  const bytes = async (message: Message) => bytesIn(window, await base.arrayBuffer.call(message));
  const readers: Record<string, (message: Message) => Promise<unknown>> = {
    bytes,
    text: (message) => base.text.call(message),
    json: async (message) => window.JSON.parse(await base.text.call(message)),
    arrayBuffer: async (message) => (await bytes(message)).buffer,
    blob: async (message) =>
      new window.Blob([await bytes(message)], { type: message.headers.get('content-type') ?? '' }),
    formData: async (message) => formDataIn(window, await base.formData.call(message)),
  };
  for (const [name, read] of Object.entries(readers)) {
    function value(this: Message): Promise<unknown> {
      return promiseIn(window, read(this));
    }
    Object.defineProperty(prototype, name, { value, configurable: true, writable: true, enumerable: true });
  }
}

function implyType({ headers }: Message, given: HeadersInit | undefined, type: string | undefined): void {
  if (type && !new Headers(given).has('content-type')) headers.set('content-type', type);
}

/** Recognises a request of any class, including that of a polyfill. */
function isRequest(value: unknown): value is Request {
  const { url, clone } = (value ?? {}) as Partial<Request>;
  return typeof url === 'string' && typeof clone === 'function';
}

/** A request keeps its fields on its prototype, where a spread does not find them. */
function fieldsOf(request: Request): RequestInit {
  const fields = COPIED.map((name) => [name, request[name] ?? undefined]);
  return { ...Object.fromEntries(fields), body: request.body, duplex: 'half' };
}

/** A browser also reads inherited options, so `fetch(url, controller)` takes the controller's `signal`. */
function withInherited(options: RequestInit | undefined): RequestInit | undefined {
  const names = [...COPIED, 'body' as const].filter(
    (name) => options?.[name] !== undefined && !Object.hasOwn(options, name),
  );
  if (names.length === 0 || active.run?.world.version.request('network as the standards say') === false) return options;
  return { ...options, ...Object.fromEntries(names.map((name) => [name, options?.[name]])) };
}

/** Node's `Request` and `Response`, made to work with a jsdom window: its address, signals, bodies and realm. */
export function createClasses(window: BrowserWindow): Classes {
  const [NodeRequest, NodeResponse] = [globalThis.Request, globalThis.Response];
  const signals = new WeakMap<object, AbortSignal>();
  const streamed = new WeakSet<object>();
  const bodies = new WeakMap<object, unknown>();

  class Request extends NodeRequest {
    constructor(input: RequestInfo | URL, options?: RequestInit) {
      const from = input instanceof NodeRequest ? input : undefined;
      const foreign = !from && isRequest(input) ? input : undefined;
      const given = isRequest(options) ? fieldsOf(options) : withInherited(options);
      const init = { ...(foreign && fieldsOf(foreign)), ...given };
      const { body, type } = toNodeBody(window, init.body);
      const signal = init.signal === undefined ? from?.signal : init.signal;
      try {
        if (signal && !('aborted' in Object(signal))) throw new TypeError('The option signal must be an AbortSignal.');
        super(from ?? new URL(foreign?.url ?? String(input), window.document.baseURI), { ...init, body, signal: null });
      } catch (error) {
        throw errorIn(window, error);
      }
      implyType(this, init.headers ?? from?.headers, type);
      bodies.set(this, body ?? (from && bodies.get(from)));
      if (signal) signals.set(this, signal);
    }

    override get signal(): AbortSignal {
      if (!signals.has(this)) signals.set(this, new window.AbortController().signal);
      return signals.get(this) as AbortSignal;
    }

    override clone(): Request {
      const copy = inRealm(window, () => Object.setPrototypeOf(super.clone(), Request.prototype));
      bodies.set(copy, bodies.get(this));
      if (signals.has(this)) signals.set(copy, this.signal);
      return copy;
    }
  }

  const adopt = (make: () => globalThis.Response): Response =>
    Object.setPrototypeOf(inRealm(window, make), Response.prototype);

  class Response extends NodeResponse {
    constructor(given?: BodyInit | null, init?: ResponseInit) {
      const { body, type } = toNodeBody(window, given);
      try {
        super(body, init);
      } catch (error) {
        throw errorIn(window, error);
      }
      implyType(this, init?.headers, type);
      bodies.set(this, body);
      if (Symbol.asyncIterator in Object(body)) streamed.add(this);
    }

    static override json(data: unknown, init?: ResponseInit): Response {
      const response = adopt(() => NodeResponse.json(data, init));
      bodies.set(response, JSON.stringify(data));
      return response;
    }

    static override error(): Response {
      return adopt(() => NodeResponse.error());
    }

    static override redirect(url: string | URL, status = 302): Response {
      return adopt(() => NodeResponse.redirect(new URL(url, window.document.baseURI), status));
    }

    override clone(): Response {
      const copy = adopt(() => super.clone());
      bodies.set(copy, bodies.get(this));
      if (streamed.has(this)) streamed.add(copy);
      return copy;
    }
  }

  /**
   * Only our own class records how its body was given. For any other, a body that was given whole is a byte stream, and
   * a handler's own stream usually is not.
   */
  function isStreamed(response: globalThis.Response): boolean {
    if (response instanceof Response) return streamed.has(response);
    const { body } = response as globalThis.Response;
    try {
      body?.getReader?.({ mode: 'byob' }).releaseLock();
      return false;
    } catch {
      return true;
    }
  }

  defineReaders(window, Request.prototype, NodeRequest.prototype);
  defineReaders(window, Response.prototype, NodeResponse.prototype);
  return { Request, Response, isStreamed, peekBody: (message) => parseBody(bodies.get(message), window.JSON) };
}
