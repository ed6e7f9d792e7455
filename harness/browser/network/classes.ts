import type { BrowserWindow } from '../window/jsdom-internals';
import { arrayBufferIn, formDataIn, portable } from './bodies';

type Message = Body & { headers: Headers };

export interface Classes {
  Request: typeof Request;
  Response: typeof Response;
}

/** Values of Node's realm fail `instanceof` and checks for plain objects in the test's, so each body is made there. */
function readers(window: BrowserWindow, base: Body): Partial<Body> & ThisType<Message> {
  return {
    async json() {
      return window.JSON.parse(await base.text.call(this));
    },
    async arrayBuffer() {
      return arrayBufferIn(window, await base.arrayBuffer.call(this));
    },
    async bytes() {
      return new window.Uint8Array(arrayBufferIn(window, await base.arrayBuffer.call(this)));
    },
    async blob() {
      const bytes = arrayBufferIn(window, await base.arrayBuffer.call(this));
      return new window.Blob([bytes], { type: this.headers.get('content-type') ?? '' });
    },
    async formData() {
      return formDataIn(window, await base.formData.call(this));
    },
  };
}

function implyType({ headers }: Message, given: HeadersInit | undefined, type: string | undefined): void {
  if (type && !new Headers(given).has('content-type')) headers.set('content-type', type);
}

/** Node's `Request` and `Response`, made to work with a jsdom window: its address, signals, bodies and realm. */
export function createClasses(window: BrowserWindow): Classes {
  const [NodeRequest, NodeResponse] = [globalThis.Request, globalThis.Response];
  const signals = new WeakMap<object, AbortSignal>();

  class Request extends NodeRequest {
    constructor(input: RequestInfo | URL, options?: RequestInit) {
      const init = options ?? {};
      const from = input instanceof NodeRequest ? input : undefined;
      const { body, type } = portable(window, init.body);
      const fields =
        init instanceof NodeRequest ? { method: init.method, headers: init.headers, duplex: 'half' } : init;
      super(from ?? new URL(String(input), window.document.baseURI), { ...fields, body, signal: null });
      implyType(this, init.headers ?? from?.headers, type);
      const signal = init.signal === undefined ? from?.signal : init.signal;
      if (signal) signals.set(this, signal);
    }

    override get signal(): AbortSignal {
      if (!signals.has(this)) signals.set(this, new window.AbortController().signal);
      return signals.get(this) as AbortSignal;
    }

    override clone(): Request {
      const copy = Object.setPrototypeOf(super.clone(), Request.prototype);
      if (signals.has(this)) signals.set(copy, this.signal);
      return copy;
    }
  }

  const adopt = (response: globalThis.Response): Response => Object.setPrototypeOf(response, Response.prototype);

  class Response extends NodeResponse {
    constructor(given?: BodyInit | null, init?: ResponseInit) {
      const { body, type } = portable(window, given);
      super(body, init);
      implyType(this, init?.headers, type);
    }

    static override json(data: unknown, init?: ResponseInit): Response {
      return adopt(NodeResponse.json(data, init));
    }

    static override error(): Response {
      return adopt(NodeResponse.error());
    }

    static override redirect(url: string | URL, status?: number): Response {
      return new Response(null, {
        status: status ?? 302,
        headers: { location: new URL(url, window.document.baseURI).href },
      });
    }

    override clone(): Response {
      return adopt(super.clone());
    }
  }

  for (const [own, base] of [
    [Request, NodeRequest],
    [Response, NodeResponse],
  ] as const) {
    Object.defineProperties(own.prototype, Object.getOwnPropertyDescriptors(readers(window, base.prototype)));
  }
  return { Request, Response };
}
