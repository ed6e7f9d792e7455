// What `interleave upgrade` loads into each test file's process.
import type { Watched, Watcher } from '../../runners/watcher';
import { FileSpectator } from './file-spectator';
import type { Recording, RecordSettings } from './recording';
import { seedRandom } from './seeded-random';
import type { DomWindow } from './watch-events';
import { watchOnLoop } from './watch-on-loop';

export function watch(watched: Watched<RecordSettings>): Watcher {
  const { global, target, settings, load, save } = watched;
  if (settings.scheduling === 'browser') return watchOnLoop(watched);
  const spectator = new FileSpectator(global as DomWindow, target, load, (name, parts) =>
    save(name, { parts } satisfies Recording),
  );
  const reseed = settings.seed === undefined ? undefined : seedRandom(global, settings.seed);
  return {
    join: () => spectator.join(),
    begin(name) {
      reseed?.(name);
      spectator.begin(name);
    },
    end: () => spectator.end(),
  };
}
