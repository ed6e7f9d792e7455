import * as v from 'valibot';
import { ENTRY_KINDS } from '../../trace/cut';
import { TRACE_VERSION, type Trace } from '../../trace/types';
import type { Format } from './json-file';

export const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
export const optionalText = v.optional(v.string());
export const flag = v.optional(v.boolean());
const time = v.pipe(v.number(), v.finite());
const text = v.string();
const entries = <Fields extends v.ObjectEntries>(fields: Fields) =>
  v.array(v.object({ move: count, order: count, ...fields }));

const shape = v.object({
  version: v.literal(TRACE_VERSION),
  target: v.object({ name: text, version: text, major: count, concurrent: v.boolean() }),
  seed: v.number(),
  moves: v.array(
    v.object({
      atMs: time,
      actor: v.picklist(['user', 'network', 'timers', 'react', 'browser', 'script']),
      label: text,
    }),
  ),
  renders: entries({
    component: text,
    causes: v.array(
      v.picklist(['mount', 'state', 'parent', 'context', 'strict mode', 'update during render', 'retry']),
    ),
    changedProps: v.array(text),
    committed: v.boolean(),
  }),
  commits: entries({ components: v.array(text), text, page: v.object({ at: count, remove: count, insert: text }) }),
  effects: entries({ component: text, kind: v.picklist(['layout', 'passive']), phase: v.picklist(['run', 'cleanup']) }),
  requests: entries({ id: text }),
  logs: entries({ text }),
  warnings: entries({ text }),
  errors: entries({ text }),
  fields: v.optional(
    v.array(v.object({ move: count, values: v.array(v.tuple([count, v.union([text, v.boolean()])])) })),
  ),
  ending: v.optional(v.object({ atMs: time, text, states: v.array(v.object({ component: text, state: text })) })),
});

type Shape = v.InferOutput<typeof shape>;

/** The compiler checks both ways that the schema and the type agree. */
const asTrace = (trace: Shape): Trace extends Shape ? Trace : never => trace;

function movesExist(trace: Shape): boolean {
  return ENTRY_KINDS.every((kind) => trace[kind].every(({ move }) => move < trace.moves.length));
}

function editsFit({ commits }: Shape): boolean {
  let length = 0;
  return commits.every(({ page: { at, remove, insert } }) => {
    const fits = at + remove <= length;
    length += insert.length - remove;
    return fits;
  });
}

export const traceSchema = v.pipe(
  shape,
  v.check(movesExist, 'an entry names a move that the trace does not have'),
  v.check(editsFit, 'a commit edits a part of the page that does not exist'),
  v.transform(asTrace),
);

export const TRACE_FORMAT: Format<typeof traceSchema> = {
  noun: 'a trace',
  version: TRACE_VERSION,
  schema: traceSchema,
  remedy: 'Save what simulate() resolves to, with JSON.stringify.',
};
