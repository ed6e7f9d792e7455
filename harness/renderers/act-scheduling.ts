import * as dom from '@testing-library/dom';
import type { ReactElement } from 'react';
import type { EventLoop, Task } from '../loop/event-loop';
import type { ReactModules } from '../react/modules';
import type { Root } from '../react/roots';
import { oncePerReact, openLibraries, shelf } from './libraries';
import { testingLibraryFor } from './releases';

const NAME = '@testing-library/react';

interface TestingLibrary {
  render(element: ReactElement, options: { container: Element }): { unmount(): void };
  act(action: () => unknown): PromiseLike<unknown> | undefined;
}

/** A copy of its own, since loading Testing Library changes the settings that the test file's queries use. */
const loadTestingLibrary = oncePerReact((react): TestingLibrary => {
  const { fits, packages } = testingLibraryFor(react.target.major, !react.target.concurrent);
  const directory = shelf().own(NAME, fits) ?? shelf().install(packages);
  const load = openLibraries(react, directory, (request, usual) =>
    request === '@testing-library/dom' ? { ...dom, configure() {} } : usual(),
  );
  return load(`${NAME}/pure`);
});

/** Plays moves as an ordinary test does: through Testing Library's `render` and `act`. */
export class ActScheduling {
  private readonly library: TestingLibrary;

  constructor(private readonly react: ReactModules) {
    this.library = loadTestingLibrary(react);
  }

  readonly sync = (action: () => void): void => void this.library.act(() => void action());

  createRoot(container: Element): Root {
    let view: { unmount(): void } | undefined;
    return {
      render: (element) => {
        view = this.library.render(element, { container });
      },
      unmount: () => view?.unmount(),
    };
  }

  /** Inside `loop.callback` no microtask runs between listeners, as none does in a test's `fireEvent`. */
  async perform(loop: EventLoop, task: Task): Promise<void> {
    if (task.actor === 'react') return loop.perform(task);
    let exit: Promise<unknown> | undefined;
    const run = (): void => {
      // Each of the user's events has an `act` of its own, which the page puts around it.
      if (task.actor === 'user') task.run();
      else if (task.actor === 'script' || !this.hasAsyncAct) this.sync(task.run);
      else exit = this.async(task.run, loop);
    };
    loop.cancel(task);
    await loop.perform({ ...task, run: () => loop.callback(run) });
    await exit;
  }

  private get hasAsyncAct(): boolean {
    const { major, version } = this.react.target;
    return major > 16 || (major === 16 && Number(version.split('.')[1]) >= 9);
  }

  private async(action: () => void, loop: EventLoop): Promise<unknown> {
    const scope = this.library.act(async () => action());
    return new Promise((resolve, reject) => scope?.then(resolve, reject)).catch((error: unknown) =>
      loop.callback(() => {
        throw error;
      }),
    );
  }
}
