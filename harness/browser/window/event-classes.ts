import { implOf } from './jsdom-internals';

export type EventClass = new (type: string, init?: object) => Event;

/** Defines an event class that jsdom lacks, as a subclass of `Base` with the fields of `defaults`. */
export function defineEvent(name: string, Base: EventClass, defaults: Record<string, unknown>): EventClass {
  class Defined extends Base {
    constructor(type: string, init: object = {}) {
      super(type, init);
      for (const [field, fallback] of Object.entries(defaults)) {
        Reflect.set(implOf(this), field, Reflect.get(init, field) ?? fallback);
      }
    }
  }
  for (const field of Object.keys(defaults)) {
    function get(this: Event): unknown {
      return implOf<Record<string, unknown> | undefined>(this)?.[field];
    }
    Object.defineProperty(Defined.prototype, field, { get, configurable: true, enumerable: true });
  }
  return Object.defineProperty(Defined, 'name', { value: name });
}
