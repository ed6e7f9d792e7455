import type { EventLoop } from '../loop/event-loop';
import type { Exchange, Receiver, Reply } from './network';

/** A call of a URL that is not HTTP, such as `data:` or `blob:`. It is answered in tasks without the network, so a search cannot delay or fail it. */
export function dataCall(loop: EventLoop, answer: () => Promise<Reply>, receive: Receiver): Exchange {
  const post = (run: () => void) => loop.post({ actor: 'browser', label: 'data: URL', run });
  const task = post(() => receive(answer()));
  return {
    abort: () => loop.cancel(task),
    soon: post,
    later: post,
    withBody: (action) => action(),
    afterUpload() {},
    stream: () => false,
  };
}
