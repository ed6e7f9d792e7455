import { Channel } from './channel';
import { keyOfFile, type TestFile } from './runner';

/** A process may die through no fault of the test that is running, so a test is blamed only for the second death. */
const DEATHS_TO_BLAME = 2;

/** How a test takes its process down. */
export type Fatality = 'hangs' | 'ends';

/**
 * `load` says that a process has begun to load the file. The other events are about the test that `key` names:
 * it has started, it has ended with the plugin's `data`, or the watchdog has killed the process because of it.
 */
export type FileEvent<Data> =
  { event: 'load' } | { event: 'start' | 'hung'; key: string } | { event: 'end'; key: string; data: Data };

export interface FileHistory<Data> {
  /** The first result of each test, in whichever process it came. */
  results: Map<string, Data>;
  /** All that the last process saved, in order. */
  saved: [key: string, data: Data][];
  /** The tests that have to be left out, because they take their process down. */
  fatal: Map<string, Fatality>;
  /** Whether the last process ended in the middle of a test. */
  diedInTest: boolean;
}

/** What the workers have reported of one test file. It spans all the processes in which that file was tried. */
export class FileLog<Data> extends Channel<FileEvent<Data>> {
  constructor(file: TestFile, directory?: string) {
    super(keyOfFile(file), directory);
  }

  history(): FileHistory<Data> {
    const history: FileHistory<Data> = { results: new Map(), saved: [], fatal: new Map(), diedInTest: false };
    const { results, fatal } = history;
    const unended = new Map<string, number>();
    for (const message of this.read()) {
      history.diedInTest = message.event === 'start' || message.event === 'hung';
      if (message.event === 'load') history.saved = [];
      else if (message.event === 'hung') fatal.set(message.key, 'hangs');
      else unended.set(message.key, (unended.get(message.key) ?? 0) + (message.event === 'start' ? 1 : -1));
      if (message.event !== 'end') continue;
      history.saved.push([message.key, message.data]);
      if (!results.has(message.key)) results.set(message.key, message.data);
    }
    for (const [key, count] of unended) if (count >= DEATHS_TO_BLAME && !fatal.has(key)) fatal.set(key, 'ends');
    return history;
  }
}
