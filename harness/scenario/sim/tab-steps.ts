import { InterleaveError } from '../../trace/interleave-error';
import { moment } from './gestures';
import { type StepContext, step } from './step-context';

export interface TabSteps {
  /** The user leaves the tab: the window loses the focus, the page is hidden, and frames stop. */
  hide(): Promise<void>;
  /** The user comes back to the tab. */
  show(): Promise<void>;
  /** The browser's back button. With no earlier entry in the history, it does nothing. */
  back(): Promise<void>;
  forward(): Promise<void>;
}

export function tabSteps(context: StepContext): TabSteps {
  const { run, driver } = context;
  const { world, requests } = run;
  const { tab } = run.page;

  const turn = (name: 'hide' | 'show') =>
    step(context, name, async () => {
      const make = await moment(context, name);
      await make(tab[name]());
    });

  const button = (name: 'back' | 'forward') =>
    step(context, name, async () => {
      const make = await moment(context, name);
      const tasks = tab.traverse(name);
      const mayYetCome = world.waiting || requests.replies.length > 0 || world.loop.ready.length > 0;
      // A user who hurries does not press a button that is still disabled.
      if (tasks.length === 0 && driver.selector.chooser && mayYetCome) {
        driver.cannotGoOn(new InterleaveError(`sim.${name} found no entry to go ${name} to in the history.`));
      }
      await make(tasks);
    });

  return { hide: turn('hide'), show: turn('show'), back: button('back'), forward: button('forward') };
}
