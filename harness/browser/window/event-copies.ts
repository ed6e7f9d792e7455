import { implOf, pair } from './jsdom-internals';

const MAX_MODELS = 2000;

interface Model {
  impl: object;
  prototype: object;
  own: PropertyDescriptorMap;
}

/**
 * Creates events by copying a cached one. jsdom takes longer to validate an event's thirty fields than to dispatch it.
 */
export class EventCopies {
  private readonly models = new Map<string, Model>();

  /**
   * Returns a copy of the event that `create` makes. Two events may share a `key` only if they differ in nothing but
   * `relatedTarget`.
   */
  get(key: string, create: () => Event, relatedTarget?: EventTarget | null): Event {
    let model = this.models.get(key);
    if (!model) {
      const event = create();
      const own = Object.fromEntries(Object.entries(Object.getOwnPropertyDescriptors(event)));
      model = { impl: implOf(event), prototype: Object.getPrototypeOf(event), own };
      if (this.models.size >= MAX_MODELS) this.models.clear();
      this.models.set(key, model);
    }
    // The cached event is never dispatched. The copy inherits from it, so a dispatch writes only to the copy.
    const impl = Object.create(model.impl);
    impl._path = [];
    if (relatedTarget) impl.relatedTarget = implOf(relatedTarget);
    return pair(Object.create(model.prototype, model.own), impl);
  }
}
