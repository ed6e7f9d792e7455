import * as React from 'react';
import { simulate, target } from 'react-interleave';
import { failureOf } from '../../support';
import { STRICT } from './apps';

function useDebounced(value) {
  const [settled, setSettled] = React.useState(value);
  React.useEffect(() => {
    const timer = setTimeout(setSettled, 200, value);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}

function withHooks() {
  test('gives the latest result, and the counts and state of the hook', () =>
    simulate(async (sim) => {
      const { result, rerender, unmount } = await sim.renderHook(useDebounced, { initialProps: 'a' });
      await rerender('b');
      await sim.advance(199);
      expect(result.current).toBe('a');
      await sim.advance(1);
      expect([result.current, sim.renders(useDebounced), sim.state(useDebounced)]).toEqual(['b', 3, ['b']]);
      await rerender();
      await unmount();
      expect(result.current).toBe('b');
      expect(sim.trace.effects.map(({ kind }) => kind)).toEqual(['passive', 'passive', 'passive', 'passive']);
    }, STRICT));

  test('takes a wrapper, and works in StrictMode', () =>
    simulate(async (sim) => {
      const Theme = React.createContext('light');
      const wrapper = ({ children }) => <Theme.Provider value="dark">{children}</Theme.Provider>;
      const { result } = await sim.renderHook(() => React.useState(React.useContext(Theme)), { wrapper, strict: true });
      await sim.run('darken', () => result.current[1]((theme) => `very ${theme}`));
      expect(result.current[0]).toBe('very dark');
    }, STRICT));

  test('a hook that throws fails the run', async () => {
    const { message } = await failureOf((sim) => sim.renderHook(() => JSON.parse('{')));
    expect(message).toContain('JSON');
  });
}

if (target.major > 15) withHooks();
else {
  test('says that it needs hooks', async () => {
    expect((await failureOf((sim) => sim.renderHook(useDebounced))).message).toContain('came in React 16.8');
  });
}
