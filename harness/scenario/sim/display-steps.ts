import type { ImageSize } from '../../browser/images/downloads';
import { callHandler } from '../assertions';
import { moment } from './gestures';
import { isThenable, need, type StepContext, step } from './step-context';

export interface DisplaySteps {
  /** From now on each image is a request, named by its URL. `handler` may give its size, or throw for an `error`. */
  images(handler?: (url: string) => ImageSize | PromiseLike<ImageSize | undefined> | undefined): void;
  /** From now on CSS transitions and animations run on the clock, and send their events. */
  transitions(): void;
  /** From now on `predicate` says what an `IntersectionObserver` sees. It is asked again for each frame. */
  inView(predicate: (element: Element) => unknown): Promise<void>;
}

/**
 * The predicate as code. A predicate such as `() => visible` means nothing outside its scenario, so its present result
 * is written instead.
 */
function codeOf(predicate: (element: Element) => unknown): string {
  const source = String(predicate);
  return /^\(\)\s*=>\s*!?[\w$]+$/.test(source) ? `() => ${Boolean(predicate(document.body))}` : source;
}

export function displaySteps(context: StepContext): DisplaySteps {
  const { run } = context;
  const { page } = run;

  return {
    images(handler = () => undefined) {
      need(typeof handler === 'function', 'images', 'a function of a URL, or nothing', handler);
      run.assertLive();
      page.loadImages(run.requests, (url) => callHandler(run, () => handler(url)));
    },
    transitions() {
      run.assertLive();
      page.runTransitions();
    },
    inView: step(context, 'inView', async (predicate) => {
      need(typeof predicate === 'function', 'inView', 'a function of an element, such as () => true', predicate);
      function sees(element: Element): unknown {
        try {
          const answer = predicate(element);
          need(!isThenable(answer), 'inView', 'a predicate that is not async', answer);
          return answer;
        } catch (error) {
          return run.fail(error);
        }
      }
      const make = await moment(context, 'inView');
      await make(
        [{ actor: 'user', label: 'scroll', clause: 'the user scrolled', run: () => page.setInView(sees) }],
        () => ({ args: [codeOf(predicate)] }),
      );
    }),
  };
}
