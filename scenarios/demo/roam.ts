import { type RoamResult, roam } from 'react-interleave';
import { loadPackages } from 'react-interleave/packages';
import { createApp } from './app';
import { type Libraries, PACKAGES } from './libraries';
import { createServer } from './server';

export const PREMISE =
  'A whole app, with a router, a query cache and a form in a dialog. No steps and no assertions: roam makes up the user.';

/** What the catalogue ends with, on React 18 and later. */
export function roamDemo(isFixed = false): Promise<RoamResult> {
  const load = loadPackages(PACKAGES);
  const libraries = { ...load<object>('react-router'), ...load<object>('@tanstack/react-query') } as Libraries;
  return roam.check(async (sim) => {
    sim.http(createServer());
    await sim.render(createApp(libraries, isFixed));
  });
}
