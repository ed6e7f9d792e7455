import type { MediaInfo } from '../../browser/media/download';
import { callHandler } from '../assertions';
import { literal } from '../code';
import { type HoldOptions, point } from './gestures';
import type { Locator } from './reach';
import { need, type StepContext, step } from './step-context';

export interface MediaSteps {
  /** Clicks a file input, its label or a control that opens it, and chooses these files. With none, the user cancels. */
  upload(element: Locator, files: File | readonly File[], options?: HoldOptions): Promise<void>;
  /** From now on the source of each `<audio>` and `<video>` is a request. `handler` may give its duration, or throw. */
  media(handler?: (url: string) => MediaInfo | PromiseLike<MediaInfo | undefined> | undefined): void;
}

export function mediaSteps(context: StepContext): MediaSteps {
  const { run, driver } = context;

  return {
    upload: step(context, 'upload', async (locator, given, options) => {
      const files: File[] = Array.isArray(given) || given instanceof FileList ? [...given] : [given as File];
      const expected = "a File or a list of them, such as new File(['text'], 'notes.txt')";
      need(
        files.every((file) => file instanceof File),
        'upload',
        expected,
        given,
      );
      const args = driver.mover.stepLog && [literal(files)];
      await point(context, 'upload', locator, (element) => run.page.user.upload(element, files), options, { args });
    }),
    media(handler = () => undefined) {
      need(typeof handler === 'function', 'media', 'a function of a URL, or nothing', handler);
      run.assertLive();
      run.page.loadMedia(run.requests, (url) => callHandler(run, () => handler(url)));
    },
  };
}
