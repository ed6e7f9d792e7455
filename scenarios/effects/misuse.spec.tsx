import { useEffect, useState } from 'react';
import { screen, simulate, target } from 'react-interleave';
import { testWith } from '../support';

// React 19 follows an uncaught error with advice on console.warn, which a run does not capture.
beforeEach(() => jest.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(() => jest.restoreAllMocks());

// React takes whatever an effect returns for its cleanup, and only React 17 checks that it can be called.
testWith.hooks('async-effect-callback: an async effect crashes the unmount on all but React 17', () =>
  simulate(
    async (sim) => {
      const fetchMotto = sim.service('motto', () => 'Onward');

      function Motto() {
        const [motto, setMotto] = useState('');
        // @ts-expect-error: the types forbid the mistake that this scenario makes.
        useEffect(async () => setMotto(await fetchMotto()), []);
        return <output>{motto}</output>;
      }
      function Crest() {
        const [shown, setShown] = useState(true);
        return (
          <div>
            <button type="button" onClick={() => setShown(false)}>
              Hide motto
            </button>
            {shown && <Motto />}
          </div>
        );
      }

      const { container } = await sim.render(<Crest />);
      await sim.resolve('motto');
      expect(screen.getByRole('status').textContent).toBe('Onward');
      expect(sim.errors).toEqual([]);
      expect(sim.warnings).toEqual(
        target.major === 17 ? [] : [expect.stringContaining('must not return anything besides a function')],
      );

      await sim.click(screen.getByRole('button', { name: 'Hide motto' }));
      expect(sim.renders(Motto)).toBe(2);
      if (target.major === 17) {
        expect(container.textContent).toBe('Hide motto');
        expect(sim.errors).toEqual([]);
        expect(sim.warnings).toEqual([]);
      } else {
        expect(container.textContent).toBe('');
        expect(sim.errors[0]?.message).toBe(
          target.major === 16 ? 'func.apply is not a function' : 'destroy is not a function',
        );
        expect(sim.warnings.slice(1)).toEqual(
          target.major < 19 ? [expect.stringContaining('The above error occurred in the <Motto> component')] : [],
        );
      }
    },
    { failOn: [] },
  ),
);

// Hooks work only while React is calling a component, and an error that no boundary catches unmounts the root.
testWith.hooks('hook-inside-effect: a hook called in an effect throws, and the page goes blank', () =>
  simulate(
    async (sim) => {
      function Alarm() {
        const [armed, setArmed] = useState(false);
        useEffect(() => {
          if (armed) useState(0);
        }, [armed]);
        return (
          <button type="button" onClick={() => setArmed(true)}>
            Arm
          </button>
        );
      }

      const { container } = await sim.render(<Alarm />);
      await sim.click(screen.getByRole('button', { name: 'Arm' }));
      expect(sim.errors[0]?.message).toContain('Invalid hook call');
      expect(container.textContent).toBe('');
      expect(sim.renders(Alarm)).toBe(2);
      expect(sim.warnings).toEqual(
        target.major < 19 ? [expect.stringContaining('The above error occurred in the <Alarm> component')] : [],
      );
    },
    { failOn: [] },
  ),
);
