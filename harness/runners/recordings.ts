import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { Recording } from '../browser/network/recording';
import { readHar } from '../report/formats/har/har-file';

const MAX_KEPT = 4;
const kept = new Map<string, Recording>();

/** A search calls `sim.har` in each of its runs, and a recording may take seconds to read. */
export function recordingAt(path: string): Recording {
  const stats = statSync(path, { throwIfNoEntry: false });
  const key = JSON.stringify([resolve(path), stats?.size, stats?.mtimeMs]);
  const recording = kept.get(key) ?? new Recording(readHar(path));
  kept.set(key, recording);
  for (const old of [...kept.keys()].slice(0, -MAX_KEPT)) kept.delete(old);
  return recording;
}
