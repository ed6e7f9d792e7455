import * as v from 'valibot';
import type { Format } from './json-file';

export const playwrightSchema = v.union([v.object({ test: v.string() }), v.object({ obstacle: v.string() })]);

const schema = v.object({ version: v.literal(1), headline: v.string(), playwright: playwrightSchema });

/** The file that is written beside the page of a finding, if a browser can be made to repeat that finding. */
export const FINDING_FORMAT: Format<typeof schema> = {
  noun: 'a finding',
  version: 1,
  schema,
  remedy: 'Run the search again, and use the command that its report prints.',
};
