import * as dom from '@testing-library/dom';
import type { ReactElement } from 'react';
import type { EventLoop, Task, TaskSpec } from '../../browser/loop/event-loop';
import type { ReactModules } from '../modules';
import { createRoot, type Root } from '../roots';
import { oncePerReact, openLibraries, packageLoader } from './libraries';
import { testingLibraryFor } from './releases';

const NAME = '@testing-library/react';
/** The asynchronous `act` came with React 16.9. */
const NO_ASYNC_ACT = /^(15|16\.[0-8])\./;

export type Act = (action: () => unknown) => PromiseLike<unknown> | undefined;

interface TestingLibrary {
  render(element: ReactElement, options: { container: Element }): { unmount(): void };
  act: Act;
}

/** A task with `callsAct` gets no `act` around it. Its library calls `act` itself, and waits for a render that an outer one would hold back. */
export interface ActTask extends TaskSpec {
  callsAct?: boolean;
}

/**
 * Before hooks there is no `act`, and Testing Library only batches. It then renders a `<div>` off the page,
 * which would show in the trace as a commit of the app's.
 */
function withoutAct(react: ReactModules): TestingLibrary {
  const act = (action: () => unknown): undefined => void react.ReactDOM.unstable_batchedUpdates(action);
  return {
    act,
    render(element, { container }) {
      const root = createRoot(react, container);
      act(() => root.render(element));
      return root;
    },
  };
}

/** A copy of its own, since loading Testing Library changes the settings that the test file's queries use. */
const loadTestingLibrary = oncePerReact((react): TestingLibrary => {
  const { fits, packages } = testingLibraryFor(react.target.major, !react.target.concurrent);
  const directory = packageLoader().own(NAME, fits) ?? packageLoader().install(packages);
  const load = openLibraries(react, directory, (request, usual) =>
    request === '@testing-library/dom' ? { ...dom, configure() {} } : usual(),
  );
  return load(`${NAME}/pure`);
});

/** Plays moves as an ordinary test does: through Testing Library's `render` and `act`. */
export class ActScheduling {
  /** Before React 18 each renderer has an `act` of its own. This one goes inside react-dom's. */
  innerAct: Act | undefined;
  private readonly library: TestingLibrary;

  constructor(private readonly react: ReactModules) {
    this.library = 'useState' in react.React ? loadTestingLibrary(react) : withoutAct(react);
  }

  readonly sync = (action: () => void): void =>
    void this.library.act(() => void (this.innerAct ? this.innerAct(() => void action()) : action()));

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
  async perform(loop: EventLoop, task: Task & ActTask): Promise<void> {
    if (task.actor === 'react' || task.callsAct) return loop.perform(task);
    let exit: Promise<unknown> | undefined;
    const run = (): void => {
      // Each of the user's events has an `act` of its own, which the page puts around it.
      if (task.actor === 'user') task.run();
      else if (task.actor === 'script' || NO_ASYNC_ACT.test(this.react.target.version)) this.sync(task.run);
      else exit = this.async(task.run, loop);
    };
    loop.cancel(task);
    await loop.perform({ ...task, run: () => loop.callback(run) });
    await exit;
  }

  private async(action: () => void, loop: EventLoop): Promise<unknown> {
    const scope = this.library.act(async () => (this.innerAct ? this.innerAct(async () => action()) : action()));
    return new Promise((resolve, reject) => scope?.then(resolve, reject)).catch((error: unknown) =>
      loop.callback(() => {
        throw error;
      }),
    );
  }
}
