import { explore, screen } from 'react-interleave';
import { loadPackages } from 'react-interleave/packages';
import { STRICT } from './support';

describe('refetching when the user comes back to the tab', () => {
  const load = loadPackages({ '@tanstack/react-query': '5.108.9', swr: '2.3.6' });
  const { default: useSWR, SWRConfig } = load('swr');
  const { QueryClient, QueryClientProvider, useQuery } = load('@tanstack/react-query');
  const BySwr = ({ read }) => <output>{useSWR('version', read).data}</output>;
  const ByQuery = ({ read }) => <output>{useQuery({ queryKey: ['version'], queryFn: read }).data}</output>;

  test.each([
    ['SWR', BySwr, ({ children }) => <SWRConfig value={{ provider: () => new Map() }}>{children}</SWRConfig>],
    [
      'TanStack Query',
      ByQuery,
      ({ children }) => <QueryClientProvider client={new QueryClient()}>{children}</QueryClientProvider>,
    ],
  ])('%s asks once more, and only on the return', (_, Version, wrapper) =>
    explore(async (sim) => {
      let asked = 0;
      const read = sim.service('read', () => ++asked);
      await sim.render(<Version read={() => read()} />, { wrapper });
      await sim.settle();
      await sim.hide();
      await sim.advance(10_000);
      expect(asked).toBe(1);
      await sim.show();
      await sim.settle();
      expect([asked, screen.getByRole('status').textContent]).toEqual([2, '2']);
    }, STRICT),
  );
});
