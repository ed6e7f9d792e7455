import { createElement, useEffect, useReducer, useState } from 'react';
import { screen, simulate, target } from 'react-interleave';
import { testWith } from '../support';

// React compares each dependency with Object.is, which holds NaN equal to itself and tells -0 from 0.
testWith.hooks('dependency-arrays: an effect runs after every render, once, or when a listed value changes', () =>
  simulate(async (sim) => {
    function Scale() {
      const [weight, setWeight] = useState(Number.NaN);
      const [, redraw] = useReducer((count: number) => count + 1, 0);
      useEffect(() => {
        sim.log('always');
        return () => sim.log('undo always');
      });
      useEffect(() => {
        sim.log('once');
        return () => sim.log('undo once');
      }, []);
      useEffect(() => {
        sim.log('weight');
        return () => sim.log('undo weight');
      }, [weight]);
      return (
        <div>
          <button type="button" onClick={() => redraw()}>
            Redraw
          </button>
          <button type="button" onClick={() => setWeight(0)}>
            Set to 0
          </button>
          <button type="button" onClick={() => setWeight(-0)}>
            Set to -0
          </button>
        </div>
      );
    }
    function Kitchen() {
      const [shown, setShown] = useState(true);
      return (
        <div>
          <button type="button" onClick={() => setShown(false)}>
            Put away
          </button>
          {shown && <Scale />}
        </div>
      );
    }

    await sim.render(<Kitchen />);
    expect(sim.logs).toEqual(['always', 'once', 'weight']);

    await sim.click(screen.getByRole('button', { name: 'Redraw' }));
    expect(sim.logs.slice(3)).toEqual(['undo always', 'always']);

    await sim.click(screen.getByRole('button', { name: 'Set to 0' }));
    expect(sim.logs.slice(5)).toEqual(['undo always', 'undo weight', 'always', 'weight']);

    await sim.click(screen.getByRole('button', { name: 'Set to -0' }));
    expect(sim.logs.slice(9)).toEqual(['undo always', 'undo weight', 'always', 'weight']);

    await sim.click(screen.getByRole('button', { name: 'Put away' }));
    expect(sim.logs.slice(13)).toEqual(['undo always', 'undo once', 'undo weight']);
    expect(sim.renders(Scale)).toBe(4);
    expect(sim.state(Kitchen)).toEqual([false]);
    expect(sim.warnings).toEqual([]);
  }),
);

// A default parameter is evaluated at every call, so `{}` is a new dependency each time.
testWith.hooks('default-value-dependency: only a literal default reruns the effect in every render', () =>
  simulate(async (sim) => {
    type ChartProps = { options?: object };
    const NO_OPTIONS = {};

    function LiteralChart({ options = {} }: ChartProps) {
      useEffect(() => sim.log('literal', options), [options]);
      return null;
    }
    function ConstantChart({ options = NO_OPTIONS }: ChartProps) {
      useEffect(() => sim.log('constant', options), [options]);
      return null;
    }
    function DefaultPropsChart({ options }: ChartProps) {
      useEffect(() => sim.log('defaultProps', options), [options]);
      return null;
    }
    DefaultPropsChart.defaultProps = { options: {} };

    function Dashboard() {
      const [refreshes, setRefreshes] = useState(0);
      return (
        <div>
          <LiteralChart />
          <ConstantChart />
          {/* Not JSX: on React 19, whether defaultProps is read depends on the JSX transform. */}
          {createElement(DefaultPropsChart)}
          <button type="button" onClick={() => setRefreshes(refreshes + 1)}>
            Refresh
          </button>
        </div>
      );
    }

    await sim.render(<Dashboard />);
    expect(sim.logs).toEqual(['literal {}', 'constant {}', 'defaultProps {}']);

    await sim.click(screen.getByRole('button', { name: 'Refresh' }));
    await sim.click(screen.getByRole('button', { name: 'Refresh' }));
    expect(sim.logs.slice(3)).toEqual(['literal {}', 'literal {}']);
    expect(sim.renders(LiteralChart)).toBe(3);
    expect(sim.renders(ConstantChart)).toBe(3);
    expect(sim.renders(DefaultPropsChart)).toBe(3);
    expect(sim.state(Dashboard)).toEqual([2]);
    expect(sim.warnings).toEqual(
      target.major === 18
        ? [expect.stringContaining('Support for defaultProps will be removed from function components')]
        : [],
    );
  }),
);
