import { Component, useEffect, useLayoutEffect, useState } from 'react';
import { pagesOf, type Sim, screen, simulate, target } from 'react-interleave';
import { testWith } from '../support';

/** Whether `text` was ever committed, and whether it was ever painted. */
function fateOf(sim: Sim, text: string): { committed: boolean; painted: boolean } {
  const has = (markup: string): boolean => markup.includes(text);
  const fate = { committed: pagesOf(sim.trace).some(has), painted: sim.painted().some(has) };
  sim.log(`${text}: ${fate.painted ? 'painted' : 'never painted'}`);
  return fate;
}

class Bell extends Component<{ later(end: () => void): void }, { ringing: boolean }> {
  override state = { ringing: false };

  ring = () => this.setState({ ringing: true }, () => this.props.later(() => this.setState({ ringing: false })));

  override render() {
    return (
      <button type="button" className={this.state.ringing ? 'ringing' : 'still'} onClick={this.ring}>
        Ring
      </button>
    );
  }
}

async function ring(sim: Sim, later: (end: () => void) => void) {
  await sim.render(<Bell later={later} />);
  await sim.click(screen.getByRole('button'));
  await sim.settle();
  expect(screen.getByRole('button').className).toBe('still');
  return fateOf(sim, 'ringing');
}

// A browser paints between tasks, so an animation that the class should start never does.
test('brief-class/one-task: a class that is added and removed within one task is never painted', () =>
  simulate(async (sim) => {
    expect(await ring(sim, (end) => end())).toEqual({ committed: true, painted: false });
  }));

test('brief-class/after-a-frame: a class that outlasts a frame is painted', () =>
  simulate(async (sim) => {
    const afterFrame = (end: () => void) => requestAnimationFrame(() => requestAnimationFrame(end));
    expect(await ring(sim, afterFrame)).toEqual({ committed: true, painted: true });
  }));

/**
 * Appears in the wrong place, and is moved by an effect. It is slow to render, because React 18's scheduler
 * goes on to the passive effects in the same task unless it has used its 5 ms.
 */
function Tooltip({ useCorrection }: { useCorrection: typeof useEffect }) {
  const [place, setPlace] = useState('off-screen');
  const endMs = performance.now() + (place === 'off-screen' ? 6 : 0);
  while (performance.now() < endMs);
  useCorrection(() => setPlace('in view'), []);
  return <p>{place}</p>;
}

function Help({ useCorrection, wait }: { useCorrection: typeof useEffect; wait?: () => Promise<unknown> }) {
  const [open, setOpen] = useState(false);
  const show = () => setOpen(true);
  return (
    <div>
      <button type="button" onClick={wait ? () => wait().then(show) : show}>
        Help
      </button>
      {open && <Tooltip useCorrection={useCorrection} />}
    </div>
  );
}

/** Opens the tooltip at a reply, with a frame at the worst moment: just after the task that commits it. */
async function openBeforeFrame(sim: Sim, useCorrection: typeof useEffect) {
  await sim.render(<Help useCorrection={useCorrection} wait={sim.service('help', () => 'text')} />);
  await sim.click(screen.getByRole('button'));
  await sim.manual(async () => {
    await sim.resolve('help');
    if (target.concurrent) await sim.next();
    await sim.frame();
  });
  await sim.settle();
  expect(sim.painted().at(-1)).toContain('in view');
  return fateOf(sim, 'off-screen');
}

// React renders a layout effect's update before it ends the task.
testWith.hooks("correction/layout-effect: a layout effect's correction never flickers", () =>
  simulate(async (sim) => {
    expect(await openBeforeFrame(sim, useLayoutEffect)).toEqual({ committed: true, painted: false });
  }),
);

// A passive effect runs in a later task, and a frame can come first.
testWith.hooks("correction/passive-effect: a passive effect's correction can flicker", () =>
  simulate(async (sim) => {
    expect(await openBeforeFrame(sim, useEffect)).toEqual({ committed: true, painted: true });
  }),
);
