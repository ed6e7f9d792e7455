import { callerFile } from '../loop/call-site';
import type { EventLoop } from '../loop/event-loop';
import { isDatabaseFile, queueDatabaseTask } from './database-tasks';
import type { Callable, Undo } from './properties';

/** The files of jsdom that queue a task with Node's own timers, and what each task is. */
const LABELS: Record<string, string> = {
  Window: 'message',
  navigation: 'navigation',
  'FileReader-impl': 'file read',
  'HTMLDetailsElement-impl': 'toggle',
  'HTMLHyperlinkElementUtils-impl': 'link',
  'HTMLInputElement-impl': 'select',
  'HTMLTextAreaElement-impl': 'select',
  'Selection-impl': 'selectionchange',
  'Storage-impl': 'storage',
};
const SELECTION = ['select', 'selectionchange'];

/** Brings the tasks that jsdom queues into the loop, until the returned function is called. */
export function captureJsdomTasks(loop: EventLoop): Undo {
  const { setTimeout, setImmediate } = globalThis;
  function apply(real: Callable, self: unknown, args: unknown[]): unknown {
    const caller = callerFile(apply);
    const label = LABELS[/[\\/]jsdom[\\/].*[\\/]([\w-]+)\.js$/.exec(caller)?.[1] ?? ''];
    const [run, delay] = args as [() => void, number?];
    if (real === setImmediate && isDatabaseFile(caller) && queueDatabaseTask(apply, run)) return undefined;
    // jsdom also implements the window's real timers with these functions. It names their callback `task`.
    if (!label || delay || run.name === 'task') return Reflect.apply(real, self, args);
    // Chromium follows a link to a fragment during the click, not in a later task. jsdom follows no other kind of link.
    if (label === 'link') return run();
    // jsdom queues an event for every call that moves the caret. For the user's input, `announcingSelection` does that
    // instead.
    if (SELECTION.includes(label) && loop.inBrowserCode) return undefined;
    // A FileReader starts in one task, and ends in another, which the first one queues.
    const late = label === 'file read' && !String(run).includes('setImmediate') ? label : undefined;
    return loop.post({ actor: 'browser', label, late, quiet: SELECTION.includes(label) || label === 'storage', run });
  }
  globalThis.setTimeout = new Proxy<typeof setTimeout>(setTimeout, { apply });
  globalThis.setImmediate = new Proxy<typeof setImmediate>(setImmediate, { apply });
  return () => void Object.assign(globalThis, { setTimeout, setImmediate });
}
