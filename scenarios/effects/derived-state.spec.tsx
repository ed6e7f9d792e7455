import { useEffect, useLayoutEffect, useState } from 'react';
import { screen, simulate } from 'react-interleave';
import { testWith } from '../support';

const pick = (tickets: number[], oddOnly: boolean) => tickets.filter((ticket) => !oddOnly || ticket % 2 === 1);

// State changes only when something sets it, and an effect can set it only after a commit with the old value.
testWith.hooks('derived-state: a copy drifts, a copy kept by an effect lags a commit, a computed value is right', () =>
  simulate(async (sim) => {
    function Raffle() {
      const [tickets, setTickets] = useState([1, 2]);
      const [oddOnly, setOddOnly] = useState(false);
      const [copied, setCopied] = useState(tickets);
      const [synced, setSynced] = useState(tickets);
      const computed = pick(tickets, oddOnly);
      useEffect(() => setSynced(pick(tickets, oddOnly)), [tickets, oddOnly]);

      const summary = `copied ${copied} synced ${synced} computed ${computed}`;
      useLayoutEffect(() => sim.log(summary));

      function keepOdd() {
        setOddOnly(true);
        setCopied(pick(tickets, true));
      }
      return (
        <div>
          <output>{summary}</output>
          <button type="button" onClick={keepOdd}>
            Odd only
          </button>
          <button type="button" onClick={() => setTickets([...tickets, 3])}>
            Add ticket 3
          </button>
        </div>
      );
    }

    await sim.render(<Raffle />);
    expect(sim.logs).toEqual(['copied 1,2 synced 1,2 computed 1,2', 'copied 1,2 synced 1,2 computed 1,2']);

    await sim.click(screen.getByRole('button', { name: 'Odd only' }));
    expect(sim.logs.slice(2)).toEqual(['copied 1 synced 1,2 computed 1', 'copied 1 synced 1 computed 1']);

    await sim.click(screen.getByRole('button', { name: 'Add ticket 3' }));
    expect(sim.logs.slice(4)).toEqual(['copied 1 synced 1 computed 1,3', 'copied 1 synced 1,3 computed 1,3']);
    expect(screen.getByRole('status').textContent).toBe('copied 1 synced 1,3 computed 1,3');
    expect(sim.renders(Raffle)).toBe(6);
    expect(sim.warnings).toEqual([]);
  }),
);

/** Cuts its text to fit, in the given kind of effect. `onOverflow` runs a microtask after the long text commits. */
function Label({ useFittingEffect, onOverflow }: { useFittingEffect: typeof useEffect; onOverflow: () => void }) {
  const [text, setText] = useState('short');
  useLayoutEffect(() => {
    if (text === 'overflowing') queueMicrotask(onOverflow);
  });
  useFittingEffect(() => {
    if (text.length > 5) setText(text.slice(0, 4));
  }, [text]);
  return (
    <div>
      <output>{text}</output>
      <button type="button" onClick={() => setText('overflowing')}>
        Lengthen
      </button>
    </div>
  );
}

// React renders an update from a layout effect before it gives control back to the browser.
testWith.hooks('layout-effect-corrects-in-same-task/layout: a correction lands before the next microtask', () =>
  simulate(async (sim) => {
    const readPage = () => sim.log('microtask sees', screen.getByRole('status').textContent);

    await sim.render(<Label useFittingEffect={useLayoutEffect} onOverflow={readPage} />);
    await sim.click(screen.getByRole('button', { name: 'Lengthen' }));
    expect(sim.logs).toEqual(['microtask sees over']);
    expect(screen.getByRole('status').textContent).toBe('over');
    expect(sim.renders(Label)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }),
);

// An update from a passive effect is rendered later, so other code can see the page uncorrected.
testWith.hooks('layout-effect-corrects-in-same-task/passive: the same correction in useEffect comes too late', () =>
  simulate(async (sim) => {
    const readPage = () => sim.log('microtask sees', screen.getByRole('status').textContent);

    await sim.render(<Label useFittingEffect={useEffect} onOverflow={readPage} />);
    await sim.click(screen.getByRole('button', { name: 'Lengthen' }));
    expect(sim.logs).toEqual(['microtask sees overflowing']);
    expect(screen.getByRole('status').textContent).toBe('over');
    expect(sim.renders(Label)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }),
);
