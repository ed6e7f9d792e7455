import { describeElement } from '../browser/input/describe';
import type { MoveGuard } from '../browser/loop/event-loop';
import { preview } from '../trace/preview';
import type { FieldSnapshot } from '../trace/types';
import type { Run } from './run';
import { fieldsOnPage, type PageField, valueOfField } from './writes/page-values';

const MAX_FIELDS_IN_A_MOVE = 4;

/** What a field would hold if it were made from its markup alone. */
function valueInMarkup(field: PageField): string | boolean {
  if (typeof valueOfField(field) === 'boolean') return field.defaultChecked;
  return (
    field.defaultValue ??
    (field.querySelector<HTMLOptionElement>('option[selected]') ?? field.querySelector('option'))?.value ??
    ''
  );
}

function hiddenValues(fields: PageField[]): FieldSnapshot['values'] {
  return fields.flatMap((field, index): FieldSnapshot['values'] => {
    const value = valueOfField(field);
    if (value === valueInMarkup(field)) return [];
    return [[index, field.type === 'password' ? '•'.repeat(field.value.length) : value]];
  });
}

/** Tells a report what the page's markup does not show: the address bar, and the values of fields. */
export function pageRemarks({ recorder, world }: Pick<Run, 'recorder' | 'world'>): MoveGuard {
  const values = new WeakMap<PageField, string | boolean>();
  let address = location.href;
  return {
    beforeMove() {},
    afterMove({ actor }) {
      if (location.href !== address) recorder.remark(`address: ${location.href.slice(location.origin.length)}`);
      address = location.href;
      const fields = fieldsOnPage();
      recorder.fieldValues(hiddenValues(fields));
      let shown = 0;
      for (const field of fields) {
        const [before, now] = [values.get(field), valueOfField(field)];
        values.set(field, now);
        const isTyped = actor === 'user' && field === document.activeElement && now !== '';
        if (now === (before ?? (now === false ? false : '')) || isTyped || shown++ >= MAX_FIELDS_IN_A_MOVE) continue;
        recorder.remark(`${describeElement(field)}: ${before ? `${preview(before)} → ` : ''}${preview(now)}`);
        // The moves tell what the user typed. Only a value that the app gave is lost without the list in the trace.
        const isLost = actor !== 'user' && now !== valueInMarkup(field) && !recorder.ended;
        if (isLost && world.version.request('trace holds field values')) recorder.trace.fields = recorder.fields;
      }
    },
  };
}
