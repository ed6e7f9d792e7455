import { EXISTING_TEST_KEY } from '../host-key';
import type { BrowserWindow } from './jsdom-internals';

/** What runners and coverage tools add as they go, and jsdom's numbered frames. */
const NOT_THE_APPS = /^\d+$|^__(coverage|vitest|vi_|jest)|^Symbol\((\$\$jest|vitest|undici|react-interleave)/i;
/** Each read of a window's property is slow, and these hundreds are seldom written, or are put back with the listeners. */
const SETTLED = /^(on[a-z]+|_(event|registered)Handlers|[A-Z]\w+(Element|Event|Array|Error|List|Rule|Map))$/;

type Saved = Map<string | symbol, PropertyDescriptor | 'settled'>;

function save(owner: object): Saved {
  const isSettled = (key: PropertyKey): boolean => typeof key === 'string' && SETTLED.test(key);
  return new Map(
    Reflect.ownKeys(owner).map((key) => [
      key,
      isSettled(key) ? 'settled' : (Reflect.getOwnPropertyDescriptor(owner, key) ?? {}),
    ]),
  );
}

/** The properties of the window and its navigator, as they were before the first of some runs. */
export class SavedGlobals {
  private readonly saved: Map<object, Saved>;
  private modules: number;

  constructor(
    window: BrowserWindow,
    private readonly countModules: () => number,
  ) {
    // An existing test keeps its globals, as it does under its runner.
    const owners = EXISTING_TEST_KEY in window ? [] : [window, window.navigator];
    this.saved = new Map(owners.map((owner) => [owner, save(owner)]));
    this.modules = countModules();
  }

  /** If modules have loaded, objects and functions stay: a module that has put a polyfill there will not load again. */
  restore(): void {
    let modules: number | undefined;
    const stays = ({ value, get }: PropertyDescriptor): boolean => {
      if (Object(value ?? get) !== (value ?? get)) return false;
      modules ??= this.countModules();
      return modules > this.modules;
    };
    for (const [owner, saved] of this.saved) this.restoreOwn(owner, saved, stays);
    this.modules = modules ?? this.modules;
  }

  private restoreOwn(owner: object, saved: Saved, stays: (field: PropertyDescriptor) => boolean): void {
    const keys = Reflect.ownKeys(owner);
    let known = 0;
    for (const key of keys) {
      const before = saved.get(key);
      if (before) known++;
      if (before === 'settled') continue;
      const now = Reflect.getOwnPropertyDescriptor(owner, key) ?? {};
      if (before && Object.is(before.value, now.value) && before.get === now.get) continue;
      // A getter that has given way to a value was only lazy.
      if (NOT_THE_APPS.test(String(key)) || (before?.get && !now.get) || stays(now)) {
        if (!before) known++;
        saved.set(key, now);
      } else if (before) Reflect.defineProperty(owner, key, before);
      else Reflect.deleteProperty(owner, key);
    }
    if (known === saved.size) return;
    for (const [key, gone] of saved)
      if (gone !== 'settled' && !keys.includes(key)) Reflect.defineProperty(owner, key, gone);
  }
}
