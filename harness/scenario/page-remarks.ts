import { describeElement } from '../browser/input/describe';
import type { MoveGuard } from '../browser/loop/event-loop';
import { preview } from '../trace/preview';

const MAX_FIELDS_IN_A_MOVE = 4;

type Field = HTMLInputElement;

const valueIn = ({ type, checked, value }: Field): string | boolean =>
  /^(checkbox|radio)$/.test(type) ? checked : value;

/** Tells a report what the page's text does not show: the address bar, and what the app puts into a field. */
export function pageRemarks(remark: (text: string) => void): MoveGuard {
  const values = new WeakMap<Field, string | boolean>();
  let address = location.href;
  return {
    beforeMove() {},
    afterMove({ actor }) {
      if (location.href !== address) remark(`address: ${location.href.slice(location.origin.length)}`);
      address = location.href;
      let shown = 0;
      for (const field of document.querySelectorAll<Field>('input, textarea, select')) {
        const [before, now] = [values.get(field), valueIn(field)];
        values.set(field, now);
        const isTyped = actor === 'user' && field === document.activeElement && now !== '';
        if (now === (before ?? (now === false ? false : '')) || isTyped || shown++ >= MAX_FIELDS_IN_A_MOVE) continue;
        remark(`${describeElement(field)}: ${before ? `${preview(before)} → ` : ''}${preview(now)}`);
      }
    },
  };
}
