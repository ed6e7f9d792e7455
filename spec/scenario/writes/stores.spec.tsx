import { useSyncExternalStore } from 'react';
import { fileFrom } from '../../support';
import { button, diagnosed, shows } from './diagnosed';

const Towns = ({ pick, text }) => (
  <div>
    <button onClick={() => pick('Oslo')}>Oslo</button>
    <button onClick={() => pick('Rome')}>Rome</button>
    <output>{text}</output>
  </div>
);

const picksTwoTowns = (makeApp) => async (sim) => {
  await sim.render(makeApp(sim.service('forecast', (town) => ({ text: `Sun in ${town}` }))));
  await sim.click(button('Oslo'));
  await sim.click(button('Rome'));
  await shows(sim, 'Sun in Rome');
};

function withOwnStore(forecast) {
  let state = '';
  const listeners = new Set();
  const subscribe = (listener) => listeners.add(listener) && (() => listeners.delete(listener));
  function set(next) {
    state = next;
    for (const listener of listeners) listener();
  }
  const pick = async (town) => set((await forecast(town)).text); // blame: a store of the app's own
  const Weather = () => <Towns pick={pick} text={useSyncExternalStore(subscribe, () => state)} />;
  return <Weather />;
}

// As TanStack Query does, this store tells React of a write from a timer, where no line of the app is on the stack.
function withDeferringStore(forecast) {
  let [state, listener] = [''];
  const subscribe = (given) => (listener = given) && (() => {});
  function set(next) {
    state = next;
    setTimeout(listener);
  }
  const pick = async (town) => set((await forecast(town)).text); // blame: a store that notifies later
  const Weather = () => <Towns pick={pick} text={useSyncExternalStore(subscribe, () => state)} />;
  return <Weather />;
}

function withRedux(forecast) {
  const { Provider, useSelector } = require('react-redux');
  const store = require('redux').legacy_createStore((state = {}, { found }) => ({ ...state, ...(found && { found }) }));
  const pick = async (town) => store.dispatch({ type: 'found', found: await forecast(town) }); // blame: Redux
  const Weather = () => <Towns pick={pick} text={useSelector(({ found }) => found)?.text} />;
  return (
    <Provider store={store}>
      <Weather />
    </Provider>
  );
}

function withZustand(forecast) {
  const useWeather = require('zustand').create((set) => ({
    text: '',
    pick: async (town) => set(await forecast(town)), // blame: Zustand
  }));
  const Weather = () => <Towns {...useWeather()} />;
  return <Weather />;
}

fileFrom(18, () => {
  diagnosed("a store of the app's own", 'stale reply', picksTwoTowns(withOwnStore));
  diagnosed('a store that notifies later', 'stale reply', picksTwoTowns(withDeferringStore));
  diagnosed('Redux', 'stale reply', picksTwoTowns(withRedux));
  diagnosed('Zustand', 'stale reply', picksTwoTowns(withZustand));
});
