import { useCallback, useEffect, useLayoutEffect, useState } from 'react';
import { screen, simulate, target } from 'react-interleave';
import { testWith } from '../support';

// Each reply renders, each render makes a new `load`, and a new `load` reruns the effect.
testWith.hooks('fetch-loop/plain: a loader that is new in every render fetches again after each reply', () =>
  simulate(async (sim) => {
    const fetchLetters = sim.service('letters', () => ['postcard']);

    function Inbox() {
      const [letters, setLetters] = useState<string[]>([]);
      const load = async () => setLetters(await fetchLetters());
      useEffect(() => {
        load();
      }, [load]);
      return <output>{letters.length} unread</output>;
    }

    await sim.render(<Inbox />);
    await sim.resolve('letters');
    await sim.resolve('letters');
    await sim.resolve('letters');
    expect(sim.pending()).toEqual(['letters#4']);
    expect(screen.getByRole('status').textContent).toBe('1 unread');
    expect(sim.renders(Inbox)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }),
);

// useCallback returns the first `load` in every render, so the effect's dependency never changes.
testWith.hooks('fetch-loop/use-callback: a memoised loader fetches once', () =>
  simulate(async (sim) => {
    const fetchLetters = sim.service('letters', () => ['postcard']);

    function Inbox() {
      const [letters, setLetters] = useState<string[]>([]);
      const load = useCallback(async () => setLetters(await fetchLetters()), []);
      useEffect(() => {
        load();
      }, [load]);
      return <output>{letters.length} unread</output>;
    }

    await sim.render(<Inbox />);
    await sim.resolve('letters');
    expect(sim.pending()).toEqual([]);
    expect(screen.getByRole('status').textContent).toBe('1 unread');
    expect(sim.renders(Inbox)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }),
);

// An effect runs after the commit, so each day reaches the page once before the hook can say that it is loading.
testWith.hooks('fetch-in-effect: a fetching hook starts a commit late, follows its argument, fails and retries', () =>
  simulate(async (sim) => {
    const fetchTide = sim.service('tide', (day: number) => (day === 1 ? 'low' : 'high'));

    function useTide(day: number) {
      const [tide, setTide] = useState('unknown');
      const [loading, setLoading] = useState(false);
      const [problem, setProblem] = useState('');
      const load = useCallback(async () => {
        setLoading(true);
        setProblem('');
        await fetchTide(day).then(setTide, (error: Error) => setProblem(error.message));
        setLoading(false);
      }, [day]);
      useEffect(() => {
        load();
      }, [load]);
      return { tide, loading, problem, retry: load };
    }
    function Harbour() {
      const [day, setDay] = useState(1);
      const { tide, loading, problem, retry } = useTide(day);
      const report = [`day ${day}`, tide, loading && 'loading', problem].filter(Boolean).join(' ');
      useLayoutEffect(() => sim.log(report));
      return (
        <div>
          <output>{report}</output>
          <button type="button" onClick={() => setDay(day + 1)}>
            Next day
          </button>
          <button type="button" onClick={retry}>
            Retry
          </button>
        </div>
      );
    }

    await sim.render(<Harbour />);
    await sim.resolve('tide');
    expect(screen.getByRole('status').textContent).toBe('day 1 low');

    await sim.click(screen.getByRole('button', { name: 'Next day' }));
    await sim.reject('tide', new Error('offline'));
    expect(screen.getByRole('status').textContent).toBe('day 2 low offline');

    await sim.click(screen.getByRole('button', { name: 'Retry' }));
    await sim.resolve('tide');
    expect(screen.getByRole('status').textContent).toBe('day 2 high');

    // A legacy root also commits between the outcome of each request and the end of its loading.
    expect(sim.logs).toEqual([
      'day 1 unknown',
      'day 1 unknown loading',
      ...(target.concurrent ? [] : ['day 1 low loading']),
      'day 1 low',
      'day 2 low',
      'day 2 low loading',
      ...(target.concurrent ? [] : ['day 2 low loading offline']),
      'day 2 low offline',
      'day 2 low loading',
      ...(target.concurrent ? [] : ['day 2 high loading']),
      'day 2 high',
    ]);
    expect(sim.renders(Harbour)).toBe(target.concurrent ? 8 : 11);
    expect(sim.warnings).toEqual([]);
  }),
);
