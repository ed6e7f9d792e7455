import { arrive, deliver } from '../../browser/moves/reply';
import { HEADERS_ONLY, type Outcome, type PendingRequest, type ServiceOptions } from '../../browser/network/request';
import { callHandler } from '../assertions';
import { changedReplyNotice, watchReply } from './changed-replies';
import { need, type StepContext, step } from './step-context';

export interface RequestSteps {
  /** An async function whose handler runs at the call, and whose value or throw arrives later. */
  service<Args extends unknown[], Value>(
    name: string,
    handler: (...args: Args) => Value,
    options?: ServiceOptions,
  ): (...args: Args) => Promise<Awaited<Value>>;
  /** A promise that only `resolve` or `reject` settles. */
  request<T = unknown>(name: string): Promise<T>;
  /** Answers the oldest request of that name, or the one with that id. With no value, a service's own reply arrives. */
  resolve(name: string, value?: unknown): Promise<void>;
  reject(name: string, error?: unknown): Promise<void>;
  /** Lets a request of a service with `transit` reach its handler. `resolve` does so too, if it is still to do. */
  arrive(name: string): Promise<void>;
  /**
   * Lets a report's script run on the fixed app. From now on `resolve`, `reject` and `arrive` pass over a request that is
   * not pending, and an input waits for a target that is disabled or not there yet, as it does in a search.
   */
  lenient(): void;
  /** The ids of the requests with no reply yet, oldest first. */
  pending(): string[];
}

export function areServiceOptions(value: unknown): boolean {
  return (
    typeof value === 'object' &&
    value !== null &&
    Object.keys(value).every((key) => key === 'ordered' || key === 'transit')
  );
}

export function requestSteps(context: StepContext): RequestSteps {
  const { run, driver } = context;
  const { requests } = run;
  const { mover } = driver;

  function open<T>(name: string, args: unknown[], given?: () => unknown, options?: ServiceOptions): Promise<T> {
    if (run.ended) run.assertLive();
    let hasChanged = (): boolean => false;
    function handler(): unknown {
      const value = callHandler(run, () => given?.());
      if (driver.chooser) hasChanged = watchReply(value);
      return value;
    }
    const call = { args };
    return new Promise((resolve, reject) => {
      function onReply(reply: Outcome): void {
        if (hasChanged()) run.notices.add(changedReplyNotice(name));
        const note = (value: unknown): void => void Object.assign(call, { reply: value });
        if (reply.ok && reply.value instanceof Promise) reply.value.then(note, () => {});
        else if (reply.ok) note(reply.value);
        if (reply.ok) resolve(reply.value as T);
        else reject(reply.error);
      }
      requests.open({ ...options, name, call, handler: given && handler, onReply });
    });
  }

  /** A step that moves one request on. `given` is the value or the error that the script supplies. */
  const networkStep = (verb: string, act: (request: PendingRequest, given: unknown) => Promise<void>) =>
    step(context, verb, async (name: string, given?: unknown) => {
      await mover.drain();
      const head =
        verb === 'resolve' && !requests.find(name) && String(name).endsWith(HEADERS_ONLY) ? HEADERS_ONLY : '';
      const call = head ? name.slice(0, -head.length) : name;
      const found = requests.find(call);
      if (!found && driver.inputs.isLenient) return run.recorder.remark(`${call} is not pending`);
      const request = found ?? driver.cannotGoOn(requests.notPending(call));
      request.isAnsweredWhole = verb === 'resolve' && !head;
      mover.note(verb, request.id + head, given);
      await act(request, given);
      await mover.drain();
    });

  return {
    service(name, handler, options) {
      need(typeof name === 'string' && typeof handler === 'function', 'service', 'a name and a handler', [
        name,
        handler,
      ]);
      need(areServiceOptions(options ?? {}), 'service', 'options among `ordered` and `transit`', options);
      return (...args) => open(name, args, () => handler(...args), options);
    },
    request(name) {
      need(typeof name === 'string', 'request', 'a name', name);
      return open(name, []);
    },
    resolve: networkStep('resolve', async (request, value) => {
      if (request.inTransit) await arrive(mover, request);
      await deliver(mover, request, value === undefined ? undefined : { ok: true, value });
    }),
    reject: networkStep('reject', (request, error) => deliver(mover, request, request.failure(error))),
    arrive: networkStep('arrive', (request) => {
      need(
        request.inTransit,
        'arrive',
        'a request that is on its way, of a service with { transit: true }',
        request.id,
      );
      return arrive(mover, request);
    }),
    lenient() {
      driver.inputs.isLenient = true;
    },
    pending: () => requests.pending.filter(({ isAborted, spec }) => !isAborted && !spec.held).map(({ id }) => id),
  };
}
