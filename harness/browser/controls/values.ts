import { controlName } from './names';

/** Texts for fields, by their label, placeholder or name. */
export type FieldTexts = Readonly<Record<string, string>>;

type TextField = HTMLInputElement | HTMLTextAreaElement;

const PASSWORD = 'Secret-123';
const DATE = '2025-01-15';

/** Each key costs a render, so the texts are as short as common validation allows. */
const BY_TYPE: Record<string, string> = {
  email: 'ann@example.com',
  password: PASSWORD,
  url: 'https://example.com',
  tel: '2025550123',
  search: 'est',
  date: DATE,
  'datetime-local': `${DATE}T10:30`,
  time: '10:30',
};

const BY_LABEL: [RegExp, string][] = [
  [/search|filter|find|query/, BY_TYPE.search as string],
  [/e-?mail/, BY_TYPE.email as string],
  [/password/, PASSWORD],
  [/\b(url|link|website)\b/, BY_TYPE.url as string],
  [/phone|mobile/, BY_TYPE.tel as string],
  [/\b(zip|postal|postcode)\b/, '10001'],
  [/\b(date|birthday)\b/, DATE],
  [/\b(age|amount|price|quantity|count|number)\b/, '21'],
  [/\b(user ?name|slug|handle)\b/, 'sample'],
];

const namesOf = (field: Element): string[] =>
  [controlName(field), field.getAttribute('placeholder'), field.getAttribute('name')].map((name) =>
    (name ?? '').toLowerCase().replace(/[\s*:]+$/, ''),
  );

/** The key of `values` that names this field. Case does not count, nor does a `*` or `:` after a label. */
export function valueKeyFor(field: Element, values: FieldTexts): string | undefined {
  const names = namesOf(field).filter(Boolean);
  return Object.keys(values).find((key) => names.includes(key.toLowerCase().replace(/[\s*:]+$/, '')));
}

function numberFor({ min, max }: HTMLInputElement): string {
  return min || (max && Number(max) < 2 ? max : '2');
}

function madeUpText(field: TextField): string {
  const { type, minLength, maxLength } = field;
  if (type === 'number') return numberFor(field as HTMLInputElement);
  if (/^(date|time)/.test(type)) return field.getAttribute('min') || field.getAttribute('max') || `${BY_TYPE[type]}`;
  const words = namesOf(field).join(' ').replace(/_/g, ' ');
  const isNumeric = /^(numeric|decimal)$/.test(field.getAttribute('inputmode') ?? '');
  const plain = isNumeric ? '123456' : type === 'textarea' ? 'Sample text' : 'Sample';
  const text = BY_TYPE[type] ?? BY_LABEL.find(([pattern]) => pattern.test(words))?.[1] ?? plain;
  return text.padEnd(minLength, isNumeric ? '1' : 's').slice(0, maxLength > 0 ? maxLength : undefined);
}

/** A text that fits the field's type, label and limits, in the syntax of `sim.type`. */
export function textFor(field: Element, values: FieldTexts = {}): string {
  const key = valueKeyFor(field, values);
  const text = key === undefined ? madeUpText(field as TextField) : (values[key] as string);
  return text.replace(/[{[]/g, '$&$&');
}

/** One more key that the field accepts. */
export function nextKeyFor(field: Element): string {
  return /^\d/.test(madeUpText(field as TextField)) ? '1' : 'x';
}

/** The option after the one that is chosen, passing over those that are disabled and a blank "Choose…". */
export function nextOptionOf(select: Element): HTMLOptionElement | undefined {
  const { options, selectedIndex } = select as HTMLSelectElement;
  const all = [...options];
  const others = [...all.slice(selectedIndex + 1), ...all.slice(0, Math.max(selectedIndex, 0))];
  const enabled = others.filter(({ disabled }) => !disabled);
  return enabled.find(({ value }) => value !== '') ?? enabled[0];
}
