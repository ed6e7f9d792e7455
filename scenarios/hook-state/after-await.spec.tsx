import { type Dispatch, type SetStateAction, useEffect, useReducer, useState } from 'react';
import { type Sim, screen, simulate, target } from 'react-interleave';
import { testWith } from '../support';

// After an await no React handler is on the stack, so a legacy root commits each setter before it returns.
testWith.hooks('setters-after-await/flag-first: a legacy root shows "ready" before there is any data', () =>
  simulate(async (sim) => {
    const fetchSky = sim.service('sky', () => 'rain');

    function Forecast() {
      const [sky, setSky] = useState('nothing');
      const [waiting, setWaiting] = useState(true);
      async function load() {
        const fetched = await fetchSky();
        setWaiting(false);
        sim.log(screen.getByRole('status').textContent);
        setSky(fetched);
        sim.log(screen.getByRole('status').textContent);
      }
      useEffect(() => {
        load();
      }, []);
      return (
        <output>
          {waiting ? 'waiting' : 'ready'}: {sky}
        </output>
      );
    }

    await sim.render(<Forecast />);
    await sim.resolve('sky');
    expect(sim.logs).toEqual(
      target.concurrent ? ['waiting: nothing', 'waiting: nothing'] : ['ready: nothing', 'ready: rain'],
    );
    expect(screen.getByRole('status').textContent).toBe('ready: rain');
    expect(sim.renders(Forecast)).toBe(target.concurrent ? 2 : 3);
    expect(sim.warnings).toEqual([]);
  }),
);

// The order of the setters decides which half-way state a legacy root commits; a concurrent root commits neither.
testWith.hooks('setters-after-await/data-first: a legacy root shows the data while still "waiting"', () =>
  simulate(async (sim) => {
    const fetchSky = sim.service('sky', () => 'rain');

    function Forecast() {
      const [sky, setSky] = useState('nothing');
      const [waiting, setWaiting] = useState(true);
      async function load() {
        setSky(await fetchSky());
        sim.log(screen.getByRole('status').textContent);
        setWaiting(false);
        sim.log(screen.getByRole('status').textContent);
      }
      useEffect(() => {
        load();
      }, []);
      return (
        <output>
          {waiting ? 'waiting' : 'ready'}: {sky}
        </output>
      );
    }

    await sim.render(<Forecast />);
    await sim.resolve('sky');
    expect(sim.logs).toEqual(
      target.concurrent ? ['waiting: nothing', 'waiting: nothing'] : ['waiting: rain', 'ready: rain'],
    );
    expect(screen.getByRole('status').textContent).toBe('ready: rain');
    expect(sim.renders(Forecast)).toBe(target.concurrent ? 2 : 3);
    expect(sim.warnings).toEqual([]);
  }),
);

type Weather = { status: string; city?: string; sky?: string; reason?: string };
type UseWeather = (initial: Weather) => [Weather, Dispatch<SetStateAction<Weather>>];

function merge(weather: Weather, change: SetStateAction<Weather>): Weather {
  return { ...weather, ...(typeof change === 'function' ? change(weather) : change) };
}

/** Makes one update for each reply, to state that the given hook keeps. */
function WeatherCard({ useWeather, fetchSky }: { useWeather: UseWeather; fetchSky: () => Promise<string> }) {
  const [weather, update] = useWeather({ status: 'waiting', city: 'Oslo' });
  async function load() {
    try {
      update({ status: 'ready', sky: await fetchSky() });
    } catch (error) {
      update(() => ({ status: 'failed', reason: (error as Error).message }));
    }
  }
  function reload() {
    update({ status: 'waiting' });
    load();
  }
  useEffect(() => {
    load();
  }, []);
  return (
    <div>
      <output>{Object.values(weather).join(', ')}</output>
      <button type="button" onClick={reload}>
        Reload
      </button>
    </div>
  );
}

/** Plays a load that succeeds and a reload that fails, and returns what the card shows after each update. */
async function loadThenFailToReload(sim: Sim, useWeather: UseWeather) {
  await sim.render(<WeatherCard useWeather={useWeather} fetchSky={sim.service('sky', () => 'rain')} />);
  await sim.resolve('sky');
  const loaded = screen.getByRole('status').textContent;
  await sim.click(screen.getByRole('button', { name: 'Reload' }));
  const reloading = screen.getByRole('status').textContent;
  await sim.reject('sky', new Error('offline'));
  return { loaded, reloading, failed: screen.getByRole('status').textContent };
}

// One update is one render on any root, but useState replaces the whole object with it.
testWith.hooks('setters-after-await-fixed/object: one object takes one render, but loses its other keys', () =>
  simulate(async (sim) => {
    const { loaded, reloading, failed } = await loadThenFailToReload(sim, useState);
    expect(loaded).toBe('ready, rain');
    expect(reloading).toBe('waiting');
    expect(failed).toBe('failed, offline');
    expect(sim.renders(WeatherCard)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }),
);

// An updater is handed the latest object, so it can merge into it as a class's setState does.
testWith.hooks('setters-after-await-fixed/merging-hook: a hook that merges takes one render and keeps every key', () =>
  simulate(async (sim) => {
    const useMergedState: UseWeather = (initial) => {
      const [weather, setWeather] = useState(initial);
      return [weather, (change) => setWeather((latest) => merge(latest, change))];
    };

    const { loaded, reloading, failed } = await loadThenFailToReload(sim, useMergedState);
    expect(loaded).toBe('ready, Oslo, rain');
    expect(reloading).toBe('waiting, Oslo, rain');
    expect(failed).toBe('failed, Oslo, rain, offline');
    expect(sim.renders(WeatherCard)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }),
);

// One action is one update, however many keys the reducer changes for it.
testWith.hooks('setters-after-await-fixed/reducer: a reducer that merges does the same', () =>
  simulate(async (sim) => {
    const useMergingReducer: UseWeather = (initial) => useReducer(merge, initial);

    const { loaded, reloading, failed } = await loadThenFailToReload(sim, useMergingReducer);
    expect(loaded).toBe('ready, Oslo, rain');
    expect(reloading).toBe('waiting, Oslo, rain');
    expect(failed).toBe('failed, Oslo, rain, offline');
    expect(sim.renders(WeatherCard)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }),
);
