// What `interleave upgrade` loads into each test file's process.
import type { Watched, Watcher } from '../../runners/watcher';
import { FileSpectator } from './file-spectator';
import type { RecordSettings } from './played';
import { seedRandom } from './seeded-random';
import type { DomWindow } from './watch-events';

export function watch({ global, target, settings, load, save }: Watched<RecordSettings>): Watcher {
  const spectator = new FileSpectator(global as DomWindow, target, load, save);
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
