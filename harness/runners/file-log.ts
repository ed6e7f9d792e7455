import { Channel } from './channel';
import { keyOfFile, type TestFile } from './runner';

/** The error of a file that the watchdog stopped outside a test. */
export const FILE_HANGS =
  'It hangs its process. Look for a loop without end at the top of the file, in a module that it imports, or in a hook ' +
  'such as beforeAll or afterAll. If it is only slow, set INTERLEAVE_HANG_SECONDS to the time that it needs.';

/** How a test takes its process down: it blocks it for ever, it awaits for ever, or the process ends. */
export type Fatality = 'blocked' | 'idle' | 'ends';

export type FileEvent<Data> =
  /** A process has begun to load the file. */
  | { event: 'load' }
  /** The test `key` has started. */
  | { event: 'start'; key: string }
  /** The test has ended with the plugin's `data` or, for `note`, has got as far as `data` says. */
  | { event: 'end' | 'note'; key: string; data: Data }
  /** A test has been blamed for the loss of its process or, with no `key`, the file's other code has. */
  | { event: Fatality; key?: string };

export interface TestFileHistory<Data> {
  /** The first result of each test, in whichever process it came. */
  results: Map<string, Data>;
  /** The last note of each test. */
  notes: Map<string, Data>;
  /** All that the last process saved, in order. */
  saved: [key: string, data: Data][];
  /** The tests that have to be left out, because they take their process down. */
  fatal: Map<string, Fatality>;
  /** How often each test has started and not ended. */
  unended: Map<string, number>;
  /** Whether the file hangs outside its tests. Then there is no test to leave out, and it is not run again. */
  hangs: boolean;
}

/** What the workers have reported of one test file. It spans all the processes in which that file was tried. */
export class FileLog<Data> extends Channel<FileEvent<Data>> {
  constructor(file: TestFile, directory?: string) {
    super(keyOfFile(file), directory);
  }

  history(): TestFileHistory<Data> {
    const [results, notes, fatal] = [new Map<string, Data>(), new Map<string, Data>(), new Map<string, Fatality>()];
    const unended = new Map<string, number>();
    const history: TestFileHistory<Data> = { results, notes, fatal, unended, saved: [], hangs: false };
    const count = (key: string, change: number): unknown => unended.set(key, (unended.get(key) ?? 0) + change);
    for (const message of this.read()) {
      switch (message.event) {
        case 'load':
          history.saved = [];
          break;
        case 'start':
          count(message.key, 1);
          break;
        case 'note':
          notes.set(message.key, message.data);
          break;
        case 'end':
          count(message.key, -1);
          history.saved.push([message.key, message.data]);
          if (!results.has(message.key)) results.set(message.key, message.data);
          break;
        default:
          if (message.key === undefined) history.hangs = true;
          else fatal.set(message.key, message.event);
      }
    }
    return history;
  }
}
