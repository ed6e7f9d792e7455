import * as React from 'react';
import { screen, simulate, target } from 'react-interleave';
import { Counter, failureOf, from } from '../support';

const STRICT = { failOn: ['error', 'warning'] };

test.each(['browser', 'act'])(
  "with %s scheduling, the server's nodes stay and its render is not counted",
  (scheduling) =>
    simulate(
      async (sim) => {
        const container = document.body.appendChild(document.createElement('div'));
        const added = [];
        new MutationObserver((changes) => added.push(...changes[0].addedNodes)).observe(container, { childList: true });
        const view = await sim.render(<Counter />, { container, hydrate: true });
        await sim.click(screen.getByRole('button'));
        expect([added, container.textContent, sim.renders(Counter)]).toEqual([[container.firstChild], '1', 2]);
        await view.rerender(<Counter />);
        await view.unmount();
        expect(container.innerHTML).toBe('');
      },
      { ...STRICT, scheduling },
    ),
);

from(16, () => {
  test('markup that does not match is reported as React reports it', async () => {
    const error = await failureOf((sim) => sim.render(<p>client</p>, { hydrate: '<p>server</p>' }), STRICT);
    expect(error.message).toMatch(/did not match|does not match|didn't match/);
  });

  test('what the user typed before React came is still in the field', () =>
    simulate(async (sim) => {
      const container = document.body.appendChild(document.createElement('div'));
      container.innerHTML = '<input>';
      await sim.type(screen.getByRole('textbox'), 'early');
      await sim.render(<input />, { container, hydrate: '<input>' });
      expect(screen.getByRole('textbox').value).toBe('early');
    }, STRICT));

  test('hooks hydrate inside a wrapper, with no warning from the server and no render of its counted', () =>
    simulate(async (sim) => {
      const Theme = React.createContext('none');
      function Themed() {
        React.useLayoutEffect(() => sim.log('effect'), []);
        return <p>{React.useContext(Theme)}</p>;
      }
      const wrapper = ({ children }) => <Theme.Provider value="dark">{children}</Theme.Provider>;
      await sim.render(<Themed />, { wrapper, hydrate: true });
      expect([document.body.textContent, sim.logs, sim.renders(Themed)]).toEqual(['dark', ['effect'], 1]);
    }, STRICT));
});

test("the server's markup is painted before React takes over", () =>
  simulate(async (sim) => {
    class Place extends React.Component {
      state = { place: 'server' };
      componentDidMount() {
        this.setState({ place: 'client' });
      }
      render() {
        return <p>{this.state.place}</p>;
      }
    }
    await sim.render(<Place />, { hydrate: true });
    await sim.settle();
    expect(sim.painted().map((markup) => markup.replace(/<.*?>/g, ''))).toEqual(['server', 'client']);
  }));

test(`hydrate takes nothing else on React ${target.name}`, async () => {
  const error = await failureOf((sim) => sim.render(<p />, { hydrate: 1 }));
  expect(error.message).toContain("sim.render needs true or the server's markup for hydrate, but got 1");
});
