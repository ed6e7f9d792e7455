// Components on the libraries that real apps use, with no set-up beyond the environment.
import { screen, simulate, target } from 'react-interleave';
import { loadPackages } from 'react-interleave/packages';

const { HashRouter, Link, Route } = loadPackages({ 'react-router-dom': '5.3.4' })('react-router-dom');

test("React Router 5 follows a link and the browser's back button", () =>
  simulate(async (sim) => {
    await sim.render(
      <HashRouter>
        <Route render={({ location }) => <Link to="/next">{location.pathname}</Link>} />
      </HashRouter>,
    );
    await sim.click(screen.getByRole('link'));
    expect([location.hash, document.body.textContent]).toEqual(['#/next', '/next']);
    await sim.run('back', () => history.back());
    expect([location.hash, document.body.textContent]).toEqual(['#/', '/']);
  }));

// Today's releases need React 18.
if (target.concurrent) {
  require('./data');
  require('./focus');
  require('./router');
  require('./widgets');
}
