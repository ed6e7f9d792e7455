// An app is a function of (sim, fixed) that only serves its network and renders it: there are no steps and no assertions.
import { roam, screen, simulate, target } from 'react-interleave';

const AsyncFunction = (async () => {}).constructor as FunctionConstructor;

export const racesOf = ({ findings }) => findings.filter(({ verdict }) => verdict === 'race');

/** Plays a finding's script as a user would paste it. */
export const playScript = (scenario, script) =>
  simulate(async (sim) => {
    await scenario(sim);
    await AsyncFunction('sim', 'screen', 'expect', script)(sim, screen, expect);
  });

/** The apps use hooks, and each roam is dozens of runs, so they are played on the Reacts that differ most. */
export const roamTest = ['17', '19'].includes(target.name) ? test : () => {};

/** The bug gives one race of that kind, whose token replays it and whose script fails. The fix silences all three. */
export function racy(name, kind, app, define = roamTest) {
  const [broken, fixed] = [false, true].map((isFixed) => (sim) => app(sim, isFixed));
  define(name, async () => {
    const races = racesOf(await roam.check(broken));
    expect(races.map(({ diagnosis }) => diagnosis.kind)).toEqual([kind]);
    const [{ token, script, headline }] = races;
    expect((await roam.check(broken, { replay: token })).findings).toMatchObject([{ headline, token, script }]);
    await expect(playScript(broken, script)).rejects.toThrow(/expect\(|Cannot read prop/);

    expect(racesOf(await roam.check(fixed))).toEqual([]);
    expect((await roam.check(fixed, { replay: token })).ok).toBe(true);
    await playScript(fixed, script);
  });
}

export const correct = (name, app) =>
  roamTest(`no race: ${name}`, async () => {
    const result = await roam.check(app);
    expect(racesOf(result)).toEqual([]);
    expect(result.reached.pairsPlayed).toBeGreaterThan(0);
  });

export const get = async (path) => (await fetch(path)).json();
export const send = async (method, path, body?) => (await fetch(path, { method, body: JSON.stringify(body) })).json();
export const pathOf = (request) => new URL(request.url).pathname;
