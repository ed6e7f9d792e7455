import { useEffect, useState } from 'react';
import { simulate } from 'react-interleave';
import { testWith } from '../support';

type Contents = { sealed?: boolean };

/** React does not stop a loop of passive effects, so each looping component gives up after this many rounds. */
const MAX_ROUNDS = 20;

// One empty object is not another, so each update changes the dependency that caused it.
testWith.hooks('effect-loop/object: an effect that replaces the object it depends on runs without end', () =>
  simulate(async (sim) => {
    let rounds = 0;
    function Crate() {
      const [contents, setContents] = useState<Contents>({});
      useEffect(() => {
        if (rounds++ < MAX_ROUNDS) setContents({});
        else sim.log('gave up');
      }, [contents]);
      return null;
    }

    await sim.render(<Crate />);
    expect(sim.logs).toEqual(['gave up']);
    expect(sim.renders(Crate)).toBe(1 + MAX_ROUNDS);
    expect(sim.state(Crate)).toEqual([{}]);
    expect(sim.warnings).toEqual([]);
  }),
);

// A spread makes a new object even when it changes no field.
testWith.hooks('effect-loop/spread: copying the object with the same fields loops too', () =>
  simulate(async (sim) => {
    let rounds = 0;
    function Crate() {
      const [contents, setContents] = useState<Contents>({});
      useEffect(() => {
        if (rounds++ < MAX_ROUNDS) setContents({ ...contents, sealed: true });
        else sim.log('gave up');
      }, [contents]);
      return null;
    }

    await sim.render(<Crate />);
    expect(sim.logs).toEqual(['gave up']);
    expect(sim.renders(Crate)).toBe(1 + MAX_ROUNDS);
    expect(sim.state(Crate)).toEqual([{ sealed: true }]);
    expect(sim.warnings).toEqual([]);
  }),
);

// The dependency is the array that Object.values returns, and that is new in every render.
testWith.hooks("effect-loop/fresh-array: depending on an array of the object's values loops too", () =>
  simulate(async (sim) => {
    let rounds = 0;
    function Crate() {
      const [contents, setContents] = useState<Contents>({});
      useEffect(() => {
        if (rounds++ < MAX_ROUNDS) setContents({});
        else sim.log('gave up');
      }, [Object.values(contents)]);
      return null;
    }

    await sim.render(<Crate />);
    expect(sim.logs).toEqual(['gave up']);
    expect(sim.renders(Crate)).toBe(1 + MAX_ROUNDS);
    expect(sim.state(Crate)).toEqual([{}]);
    expect(sim.warnings).toEqual([]);
  }),
);

// Equal strings are identical, so the second update changes nothing and React throws its render away.
testWith.hooks('effect-loop-fixed/primitive: the loop ends when the state is a primitive', () =>
  simulate(async (sim) => {
    function Crate() {
      const [lid, setLid] = useState('open');
      useEffect(() => {
        sim.log('effect');
        setLid('sealed');
      }, [lid]);
      return null;
    }

    await sim.render(<Crate />);
    expect(sim.logs).toEqual(['effect', 'effect']);
    expect(sim.renders(Crate)).toBe(3);
    expect(sim.commits(Crate)).toBe(2);
    expect(sim.state(Crate)).toEqual(['sealed']);
    expect(sim.warnings).toEqual([]);
  }),
);

// An updater is handed the state, so the effect has nothing left to depend on.
testWith.hooks('effect-loop-fixed/updater: the loop never starts with an updater and no dependencies', () =>
  simulate(async (sim) => {
    function Crate() {
      const [, setContents] = useState<Contents>({});
      useEffect(() => {
        sim.log('effect');
        setContents((latest) => ({ ...latest, sealed: true }));
      }, []);
      return null;
    }

    await sim.render(<Crate />);
    expect(sim.logs).toEqual(['effect']);
    expect(sim.renders(Crate)).toBe(2);
    expect(sim.state(Crate)).toEqual([{ sealed: true }]);
    expect(sim.warnings).toEqual([]);
  }),
);

// The second new object still renders, but its field is the same, so the effect does not run a third time.
testWith.hooks('effect-loop-fixed/field: the loop ends when the dependency is a field of the object', () =>
  simulate(async (sim) => {
    function Crate() {
      const [contents, setContents] = useState<Contents>({});
      useEffect(() => {
        sim.log('effect');
        setContents({ sealed: true });
      }, [contents.sealed]);
      return null;
    }

    await sim.render(<Crate />);
    expect(sim.logs).toEqual(['effect', 'effect']);
    expect(sim.renders(Crate)).toBe(3);
    expect(sim.state(Crate)).toEqual([{ sealed: true }]);
    expect(sim.warnings).toEqual([]);
  }),
);

// An effect that sets nothing causes no render, and so no further effect.
testWith.hooks('effect-loop-fixed/comparison: the loop ends when the effect compares before it sets', () =>
  simulate(async (sim) => {
    function Crate() {
      const [contents, setContents] = useState<Contents>({});
      useEffect(() => {
        sim.log('effect');
        if (!contents.sealed) setContents({ sealed: true });
      }, [contents]);
      return null;
    }

    await sim.render(<Crate />);
    expect(sim.logs).toEqual(['effect', 'effect']);
    expect(sim.renders(Crate)).toBe(2);
    expect(sim.state(Crate)).toEqual([{ sealed: true }]);
    expect(sim.warnings).toEqual([]);
  }),
);
