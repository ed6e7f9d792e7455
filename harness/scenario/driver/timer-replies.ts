import { callers } from '../../browser/loop/call-site';
import type { Run } from '../run';

/** Enough to get past the harness's own frames, to the caller of `setTimeout` and the few calls before it. */
const FRAMES = 8;
const MOCK_FILE =
  /[\\/]node_modules[\\/](?!.*[\\/]node_modules[\\/]|@?(jest|vitest|testing-library)).*(mock|mirage|pretender)/i;

const NOTICE =
  'Two timers that look like mocked replies were waiting at once. Timers always fire in the order of their delays, so ' +
  'the other order was not tried. If they stand for a server, give the replies to sim.service, or serve the real ' +
  'client with sim.http (for Apollo, use HttpLink in place of MockedProvider).';

/**
 * A mock such as `new Promise((resolve) => setTimeout(resolve, 30))` stands for a reply, but a search cannot tell it
 * from a timer of the app's, whose order it must keep. So a run in which two such timers overlap gets a notice.
 */
export function noticeTimerReplies({ world, requests, notices }: Run): void {
  const { timers, loop } = world;
  const set = timers.set.bind(timers);
  let fired = 0;
  function looksLikeReply(delay: unknown): boolean {
    const frames = callers(timers.set, FRAMES);
    if (frames.some((frame) => MOCK_FILE.test(frame.getFileName() ?? ''))) return true;
    return Number(delay) > 0 && frames.some((frame) => frame.isConstructor() && frame.getFunctionName() === 'Promise');
  }
  timers.set = (name, action, delay, repeats) => {
    // A handler of `sim.http` may wait too, and its reply is reordered all the same.
    const isInHandler = requests.pending.some(({ spec }) => spec.handler && !spec.held);
    if (repeats || isInHandler || !looksLikeReply(delay)) return set(name, action, delay, repeats);
    const firedBefore = fired;
    function fire(): void {
      if (!loop.current?.ofTheTest && fired++ > firedBefore) notices.add(NOTICE);
      action();
    }
    return set(name, fire, delay, repeats);
  };
}
