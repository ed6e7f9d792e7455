import type { FocusRules } from '../input/focus';
import type { InputTask } from '../input/user';
import type { TaskSpec } from '../loop/event-loop';
import type { World } from '../loop/world';
import { type BrowserWindow, dispatchTrusted, type JsdomWindow } from './jsdom-internals';
import { replaceMember, replaceValue, type Undo, undoAll } from './properties';

/**
 * What the user does to the tab: leaving it, coming back, and pressing Back or Forward. Each method returns the tasks
 * of that action.
 */
export class Tab {
  hidden = false;
  /** Undoes `takeOver`, if that has happened. */
  dispose: Undo | undefined;

  constructor(
    private readonly window: BrowserWindow,
    private readonly world: World,
    private readonly focus: FocusRules,
  ) {}

  hide(): InputTask[] {
    if (this.hidden) return [];
    this.takeOver();
    const label = 'the tab was hidden before the window lost the focus';
    return this.inEitherOrder([this.focusTask(false), this.visibilityTask(true)], 'blur is late', label);
  }

  show(): InputTask[] {
    if (!this.hidden) return [];
    const label = 'the window got the focus before the tab was visible';
    return this.inEitherOrder([this.visibilityTask(false), this.focusTask(true)], 'focus is early', label);
  }

  /** Returns no task if the button would be disabled, or would leave the page. */
  traverse(button: 'back' | 'forward'): TaskSpec[] {
    const history = (this.window as JsdomWindow)._sessionHistory;
    const entry = (): object | undefined => history._entries[history._currentIndex + (button === 'back' ? -1 : 1)];
    const run = (): void => void (entry() && history.traverseHistory(entry() as object));
    return entry() ? [{ actor: 'user', label: `go ${button}`, clause: `the user went ${button}`, run }] : [];
  }

  /** Chromium sends the focus event and `visibilitychange` through different queues, so a search may swap them. */
  private inEitherOrder(usual: [TaskSpec, TaskSpec], detour: string, label: string): InputTask[] {
    const [first, second] = this.world.detours.take(detour, label, 'timers') ? [usual[1], usual[0]] : usual;
    return [{ ...first, leadsOn: true }, second];
  }

  private focusTask(focused: boolean): TaskSpec {
    const run = (): void => this.focus.focusWindow(focused);
    return { actor: 'user', label: `${focused ? 'focus' : 'blur'} the window`, quiet: true, run };
  }

  private visibilityTask(hidden: boolean): TaskSpec {
    const run = (): void => {
      this.hidden = hidden;
      this.world.frames.suspend(hidden);
      dispatchTrusted(this.window.document, new this.window.Event('visibilitychange', { bubbles: true }));
    };
    return {
      actor: 'user',
      label: `${hidden ? 'hide' : 'show'} the tab`,
      clause: `the user ${hidden ? 'hid' : 'showed'} the tab`,
      run,
    };
  }

  /**
   * Defines the properties that tell whether the tab is visible. Until the tab is first hidden, jsdom's values or a
   * project's mocks apply.
   */
  private takeOver(): void {
    const { document } = this.window;
    this.dispose ??= undoAll([
      replaceMember(document, 'hidden', { get: () => this.hidden }),
      replaceMember(document, 'visibilityState', { get: () => (this.hidden ? 'hidden' : 'visible') }),
      replaceValue(document, 'hasFocus', () => this.focus.windowHasFocus),
    ]);
  }
}
