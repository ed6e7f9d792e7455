import { useReducer, useRef, useState } from 'react';
import { type Sim, screen, simulate } from 'react-interleave';
import { testWith } from '../support';

/** Keeps its level in a ref, so the page follows only if the given hook can force a render. */
function Dial({ useForceUpdate, onRaised }: { useForceUpdate: () => () => void; onRaised: () => void }) {
  const level = useRef(0);
  const forceUpdate = useForceUpdate();
  function raise(forcedUpdates: number) {
    level.current++;
    for (let done = 0; done < forcedUpdates; done++) forceUpdate();
    onRaised();
  }
  return (
    <div>
      <output>{level.current}</output>
      <button type="button" onClick={() => raise(0)}>
        Raise
      </button>
      <button type="button" onClick={() => raise(1)}>
        Raise and force once
      </button>
      <button type="button" onClick={() => raise(2)}>
        Raise and force twice
      </button>
    </div>
  );
}

/** Raises the level to 3, forcing no update, then one, then two. Logs what the page shows as each handler ends. */
async function raiseThreeTimes(sim: Sim, useForceUpdate: () => () => void): Promise<void> {
  const readPage = () => sim.log(screen.getByRole('status').textContent);
  await sim.render(<Dial useForceUpdate={useForceUpdate} onRaised={readPage} />);
  await sim.click(screen.getByRole('button', { name: 'Raise' }));
  await sim.click(screen.getByRole('button', { name: 'Raise and force once' }));
  await sim.click(screen.getByRole('button', { name: 'Raise and force twice' }));
}

// A forced update is an ordinary change of state, so it waits for the end of the handler like any other.
testWith.hooks('force-update-variants/counter: a counter forces one render for each handler, but never at once', () =>
  simulate(async (sim) => {
    function useCounter() {
      const [, increment] = useReducer((count: number) => count + 1, 0);
      return increment;
    }

    await raiseThreeTimes(sim, useCounter);
    expect(sim.logs).toEqual(['0', '0', '2']);
    expect(screen.getByRole('status').textContent).toBe('3');
    expect(sim.renders(Dial)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }),
);

// A new object never equals the state before it.
testWith.hooks('force-update-variants/object: setting a new object works as the counter does', () =>
  simulate(async (sim) => {
    function useNewObject() {
      const [, setToken] = useState({});
      return () => setToken({});
    }

    await raiseThreeTimes(sim, useNewObject);
    expect(sim.logs).toEqual(['0', '0', '2']);
    expect(screen.getByRole('status').textContent).toBe('3');
    expect(sim.renders(Dial)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }),
);

// Each render binds another object, and one that differs from the state is all that it takes.
testWith.hooks('force-update-variants/bound: a setter bound to a new object works too', () =>
  simulate(async (sim) => {
    function useBoundSetter() {
      const [, setToken] = useState({});
      return setToken.bind(null, {});
    }

    await raiseThreeTimes(sim, useBoundSetter);
    expect(sim.logs).toEqual(['0', '0', '2']);
    expect(screen.getByRole('status').textContent).toBe('3');
    expect(sim.renders(Dial)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }),
);

// Two flips bring the state back to where it was, so React throws that render away.
testWith.hooks('force-update-variants/toggle: a toggling reducer called twice leaves the page behind', () =>
  simulate(async (sim) => {
    function useToggle() {
      const [, toggle] = useReducer((on: boolean) => !on, false);
      return toggle;
    }

    await raiseThreeTimes(sim, useToggle);
    expect(sim.logs).toEqual(['0', '0', '2']);
    expect(screen.getByRole('status').textContent).toBe('2');
    expect(sim.renders(Dial)).toBe(3);
    expect(sim.commits(Dial)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }),
);

// Both calls negate the value of the same render, so they agree and do not cancel out.
testWith.hooks('force-update-variants/negation: setting the negated value survives being called twice', () =>
  simulate(async (sim) => {
    function useNegation() {
      const [on, setOn] = useState(false);
      return () => setOn(!on);
    }

    await raiseThreeTimes(sim, useNegation);
    expect(sim.logs).toEqual(['0', '0', '2']);
    expect(screen.getByRole('status').textContent).toBe('3');
    expect(sim.renders(Dial)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }),
);

// Called with no argument, the setter replaces undefined with undefined.
testWith.hooks('force-update-variants/bare: a bare setter forces nothing', () =>
  simulate(async (sim) => {
    function useBareSetter() {
      const [, setNothing] = useState<void>();
      return setNothing;
    }

    await raiseThreeTimes(sim, useBareSetter);
    expect(sim.logs).toEqual(['0', '0', '0']);
    expect(screen.getByRole('status').textContent).toBe('0');
    expect(sim.renders(Dial)).toBe(1);
    expect(sim.warnings).toEqual([]);
  }),
);
