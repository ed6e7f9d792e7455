import { EXISTING_TEST_KEY } from '../host-key';
import type { BrowserWindow } from './jsdom-internals';

/**
 * Globals that runners and coverage tools add during a test, and the numbered properties that jsdom adds for frames.
 */
const NOT_THE_APPS = /^\d+$|^__(coverage|vitest|vi_|jest)|^Symbol\((\$\$jest|vitest|undici|react-interleave)/i;
/**
 * These hundreds of properties are not compared, because each read is slow. Apps seldom replace the classes, and the
 * handlers are restored with the listeners.
 */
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

  /** The keys that an owner has between runs. Asking a window for its keys is slow. */
  keysOf(owner: object): PropertyKey[] {
    return [...(this.saved.get(owner)?.keys() ?? [])];
  }

  /**
   * Restores the saved properties. If new modules have loaded since the last call, new objects and functions are kept,
   * because a module that has installed a polyfill will not run again. `isLoadedAnew` says of a global that its module
   * does run again.
   */
  restore(isLoadedAnew: (key: string | symbol) => boolean): void {
    let modules: number | undefined;
    const stays = (key: string | symbol, { value, get }: PropertyDescriptor): boolean => {
      if (Object(value ?? get) !== (value ?? get) || isLoadedAnew(key)) return false;
      modules ??= this.countModules();
      return modules > this.modules;
    };
    for (const [owner, saved] of this.saved) this.restoreOwn(owner, saved, stays);
    this.modules = modules ?? this.modules;
  }

  private restoreOwn(
    owner: object,
    saved: Saved,
    stays: (key: string | symbol, field: PropertyDescriptor) => boolean,
  ): void {
    const keys = Reflect.ownKeys(owner);
    let known = 0;
    for (const key of keys) {
      const before = saved.get(key);
      if (before) known++;
      if (before === 'settled') continue;
      const now = Reflect.getOwnPropertyDescriptor(owner, key) ?? {};
      if (before && Object.is(before.value, now.value) && before.get === now.get) continue;
      // A getter that has been replaced by a value was a lazy definition, so the value is kept.
      if (NOT_THE_APPS.test(String(key)) || (before?.get && !now.get) || stays(key, now)) {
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
