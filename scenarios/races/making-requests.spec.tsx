import { Component, type ComponentType, useEffect, useState } from 'react';
import { type Sim, screen, simulate } from 'react-interleave';
import { testWith } from '../support';

const SKIES: Record<string, string> = { Oslo: 'snow', Rome: 'sun', Lima: 'fog' };
const skyOver = (city: string) => SKIES[city] ?? 'unknown';

interface ForecastProps {
  fetchSky(city: string): Promise<string>;
}

/** The two scenarios below differ only in how a city is chosen. */
abstract class CityForecast extends Component<ForecastProps, { city: string; sky: string }> {
  override state = { city: 'Oslo', sky: 'unknown' };

  abstract choose(city: string): void;

  load(city = this.state.city) {
    this.props.fetchSky(city).then((sky) => this.setState({ sky }));
  }

  override render() {
    return (
      <div>
        <button type="button" onClick={() => this.choose('Rome')}>
          Rome
        </button>
        <button type="button" onClick={() => this.choose('Lima')}>
          Lima
        </button>
        <output>{`${this.state.city}: ${this.state.sky}`}</output>
      </div>
    );
  }
}

// In a handler setState only queues the new city, so `load` reads the one before it.
test('fetch-stale-params: a request made right after setState carries the previous choice', () =>
  simulate(async (sim) => {
    class Forecast extends CityForecast {
      choose(city: string) {
        this.setState({ city });
        this.load();
      }
    }
    await sim.render(<Forecast fetchSky={sim.service('sky', skyOver)} />);

    await sim.click(screen.getByRole('button', { name: 'Rome' }));
    await sim.resolve('sky');
    expect(screen.getByRole('status').textContent).toBe(`Rome: ${SKIES.Oslo}`);

    await sim.click(screen.getByRole('button', { name: 'Lima' }));
    await sim.resolve('sky');
    expect(screen.getByRole('status').textContent).toBe(`Lima: ${SKIES.Rome}`);
    expect(sim.renders(Forecast)).toBe(5);
    expect(sim.warnings).toEqual([]);
  }));

// By the time of the callback, this.state holds the update.
test('fetch-stale-params-fixed/callback: a request made in the setState callback carries the current choice', () =>
  simulate(async (sim) => {
    class Forecast extends CityForecast {
      choose(city: string) {
        this.setState({ city }, () => this.load());
      }
    }
    await sim.render(<Forecast fetchSky={sim.service('sky', skyOver)} />);
    await sim.click(screen.getByRole('button', { name: 'Rome' }));
    await sim.resolve('sky');

    expect(screen.getByRole('status').textContent).toBe(`Rome: ${SKIES.Rome}`);
    expect(sim.renders(Forecast)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }));

// The handler already has the new city, and need not wait for React to hand it back.
test('fetch-stale-params-fixed/argument: a request that is given the new value carries the current choice', () =>
  simulate(async (sim) => {
    class Forecast extends CityForecast {
      choose(city: string) {
        this.setState({ city });
        this.load(city);
      }
    }
    await sim.render(<Forecast fetchSky={sim.service('sky', skyOver)} />);
    await sim.click(screen.getByRole('button', { name: 'Lima' }));
    await sim.resolve('sky');

    expect(screen.getByRole('status').textContent).toBe(`Lima: ${SKIES.Lima}`);
    expect(sim.renders(Forecast)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }));

// The reset is only queued, which goes unnoticed the first time because the flag is false anyway.
test('second-submit-reads-old-flag: a flag reset by setState still reads as set on the second submit', () =>
  simulate(async (sim) => {
    const upload = sim.service('upload', () => 'stored');

    class Uploader extends Component<object, { done: boolean }> {
      override state = { done: false };

      submit = () => {
        const done = false;
        this.setState({ done });
        sim.log(`this.state has ${this.state.done}, the variable has ${done}`);
        upload().then(() => this.setState({ done: true }));
      };

      override render() {
        return (
          <div>
            <button type="button" onClick={this.submit}>
              Upload
            </button>
            <output>{this.state.done ? 'Done' : 'Not done'}</output>
          </div>
        );
      }
    }
    await sim.render(<Uploader />);

    await sim.click(screen.getByRole('button', { name: 'Upload' }));
    await sim.resolve('upload');
    expect(sim.logs).toEqual(['this.state has false, the variable has false']);

    await sim.click(screen.getByRole('button', { name: 'Upload' }));
    expect(sim.logs.slice(1)).toEqual(['this.state has true, the variable has false']);
    expect(screen.getByRole('status').textContent).toBe('Not done');

    await sim.resolve('upload');
    expect(screen.getByRole('status').textContent).toBe('Done');
    expect(sim.renders(Uploader)).toBe(5);
    expect(sim.warnings).toEqual([]);
  }));

interface RecipeProps {
  recipe: string;
  read(): void;
}

interface CacheProps {
  view: ComponentType<RecipeProps>;
  fetchRecipe(): Promise<string>;
  log: Sim['log'];
}

/** Fetches on the first `read`, and marks itself as loading in its own state. */
function RecipeCache({ view: View, fetchRecipe, log }: CacheProps) {
  const [recipe, setRecipe] = useState('empty');
  function read() {
    log('read while', recipe);
    if (recipe !== 'empty') return;
    setRecipe('loading');
    fetchRecipe().then(setRecipe);
  }
  return <View recipe={recipe} read={read} />;
}

// React calls a body as often as it needs to, and expects it to update no other component.
testWith.hooks('fetch-in-render: a cache read during render is read on every render, and its update warns', () =>
  simulate(async (sim) => {
    function Recipe({ recipe, read }: RecipeProps) {
      read();
      return <output>{recipe}</output>;
    }
    await sim.render(<RecipeCache view={Recipe} fetchRecipe={sim.service('recipe', () => 'soup')} log={sim.log} />);
    expect(screen.getByRole('status').textContent).toBe('loading');

    await sim.resolve('recipe');
    expect(screen.getByRole('status').textContent).toBe('soup');
    expect(sim.logs).toEqual(['read while empty', 'read while loading', 'read while soup']);
    expect(sim.renders(RecipeCache)).toBe(3);
    expect(sim.renders(Recipe)).toBe(3);
    expect(sim.warnings).toEqual([
      expect.stringContaining(
        'Cannot update a component (`RecipeCache`) while rendering a different component (`Recipe`)',
      ),
    ]);
  }),
);

// An effect with an empty list of dependencies runs once, after the commit, when it may update the parent.
testWith.hooks('fetch-in-render-fixed: a cache read in an effect is read once', () =>
  simulate(async (sim) => {
    function Recipe({ recipe, read }: RecipeProps) {
      useEffect(read, []);
      return <output>{recipe}</output>;
    }
    await sim.render(<RecipeCache view={Recipe} fetchRecipe={sim.service('recipe', () => 'soup')} log={sim.log} />);
    expect(screen.getByRole('status').textContent).toBe('loading');

    await sim.resolve('recipe');
    expect(screen.getByRole('status').textContent).toBe('soup');
    expect(sim.logs).toEqual(['read while empty']);
    expect(sim.renders(RecipeCache)).toBe(3);
    expect(sim.renders(Recipe)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }),
);
