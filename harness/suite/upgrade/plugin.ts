// What `interleave upgrade` loads into each test file's process.
import type { PluginContext, WorkerPlugin } from '../../runners/worker-plugin';
import { FileRecorder } from './file-recorder';
import { pluginOnLoop } from './plugin-on-loop';
import type { RecordSettings, TestRecording } from './recording';
import { seedRandom } from './seeded-random';
import type { DomWindow } from './watch-events';

export default function upgradePlugin(context: PluginContext<RecordSettings>): WorkerPlugin {
  const { global, target, settings, load, save } = context;
  if (settings.scheduling === 'browser') return pluginOnLoop(context);
  const recorder = new FileRecorder(global as DomWindow, target, load, (name, parts) =>
    save(name, { parts } satisfies TestRecording),
  );
  const reseed = settings.seed === undefined ? undefined : seedRandom(global, settings.seed);
  return {
    join: () => recorder.join(),
    begin(name) {
      reseed?.(name);
      recorder.begin(name);
    },
    end: () => recorder.end(),
  };
}
