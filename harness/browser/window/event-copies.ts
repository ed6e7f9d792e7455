import { implOf, pair } from './jsdom-internals';

const MAX_MODELS = 2000;

interface Model {
  impl: object;
  prototype: object;
  own: PropertyDescriptorMap;
}

/** Checking and filling in an event's thirty fields takes jsdom longer than dispatching it. This does so once for each kind. */
export class EventCopies {
  private readonly models = new Map<string, Model>();

  /** A new event like the one that `create` makes. `key` must differ wherever those do, but for `relatedTarget`. */
  get(key: string, create: () => Event, relatedTarget?: EventTarget | null): Event {
    let model = this.models.get(key);
    if (!model) {
      const event = create();
      const own = Object.fromEntries(Object.entries(Object.getOwnPropertyDescriptors(event)));
      model = { impl: implOf(event), prototype: Object.getPrototypeOf(event), own };
      if (this.models.size >= MAX_MODELS) this.models.clear();
      this.models.set(key, model);
    }
    // The model is never dispatched, and what a dispatch writes stays on the copy.
    const impl = Object.create(model.impl);
    impl._path = [];
    if (relatedTarget) impl.relatedTarget = implOf(relatedTarget);
    return pair(Object.create(model.prototype, model.own), impl);
  }
}
