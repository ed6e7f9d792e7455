import { screen, simulate, target } from 'react-interleave';
import { loadPackages } from 'react-interleave/packages';
import type * as Zustand from 'zustand';
import { testWith } from '../support';

interface Votes {
  votes: number;
  vote(): void;
}

// Zustand 5 needs React 18.
const load = loadPackages({ zustand: target.major >= 18 ? '5.0.8' : '4.5.7' });

// The selected value is a constant of the render that made the handler. getState reads the store.
testWith.hooks('zustand-value-after-set: the selected value is old right after set, and the store is not', () =>
  simulate(async (sim) => {
    const useVotes = load<typeof Zustand>('zustand').create<Votes>((set) => ({
      votes: 0,
      vote: () => set(({ votes }) => ({ votes: votes + 1 })),
    }));

    function Ballot() {
      const votes = useVotes((store) => store.votes);
      const onClick = () => {
        useVotes.getState().vote();
        sim.log(`selected ${votes}, store ${useVotes.getState().votes}`);
      };
      return (
        <button type="button" onClick={onClick}>
          {votes}
        </button>
      );
    }

    await sim.render(<Ballot />);
    await sim.settle();
    await sim.click(screen.getByRole('button'));
    expect(sim.logs).toEqual(['selected 0, store 1']);
    expect(screen.getByRole('button').textContent).toBe('1');
    expect(sim.renders(Ballot)).toBe(2);
  }),
);
