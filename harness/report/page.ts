import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Remarks, Trace } from '../trace/types';
import { formatDiagnosis } from './diagnosis/text';
import type { Diagnosis } from './diagnosis/types';
import { describeReact } from './failure';
import { PAGE_STYLE } from './page-style';
import { openedWhereTheyPart, timelineOf } from './page-timeline';
import type { ReadableRun } from './race';
import type { PageModel } from './viewer/model';

/** The viewer's modules, by the names under which they import each other. */
const MODULES = [
  '../../trace/pages',
  './element',
  './inert-copy',
  './commit-panel',
  './pane',
  './subject-view',
  './test-list',
  './main',
];

const LOADER = `
const loaded = {};
function require(name) {
  if (!loaded[name]) modules[name]((loaded[name] = {}));
  return loaded[name];
}
require('./main');`;

let script: string | undefined;

/** The compiled viewer as one script. A browser reads CRLF as LF before it checks the script's hash. */
function viewerScript(): string {
  const source = (name: string): string => readFileSync(join(__dirname, 'viewer', `${name}.js`), 'utf8');
  script ??=
    `(() => {\nconst modules = {${MODULES.map((name) => `'${name}'(exports) {\n${source(name)}}`).join(',\n')}};${LOADER}\n})();`.replaceAll(
      '\r',
      '',
    );
  return script;
}

/** All of the model's text is data for the viewer. Should that ever slip, the policy still lets nothing load or run. */
export function formatPage(model: PageModel): string {
  const code = viewerScript();
  const hash = createHash('sha256').update(code).digest('base64');
  const policy = `default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${model.title.replace(/[&<]/g, (mark) => `&#${mark.charCodeAt(0)};`)}</title>
<style>${PAGE_STYLE}</style>
<body>
<noscript>This page needs JavaScript. <code>interleave show</code> prints the same as text.</noscript>
<script id="model" type="application/json">${JSON.stringify(model).replaceAll('<', '\\u003c')}</script>
<script>${code}</script>
</html>
`;
}

export interface TracePageOptions {
  /** Indexes into `trace.moves`. */
  marked?: readonly number[];
  remarks?: Remarks;
  headline?: string;
  /** Shown under the headline as it is, such as the failure and its token. */
  message?: string;
  diagnosis?: Diagnosis;
  /** A run that passes, to show beside the trace. */
  passing?: Pick<ReadableRun, 'trace' | 'remarks'>;
}

/** A trace as one self-contained HTML page. */
export function formatTracePage(
  trace: Trace,
  { marked = [], remarks, headline, message, diagnosis, passing }: TracePageOptions = {},
): string {
  const target = describeReact(trace);
  const timeline = timelineOf(trace, marked, remarks);
  const sides = passing
    ? openedWhereTheyPart(
        { title: 'The order that passes', timeline: timelineOf(passing.trace, [], passing.remarks) },
        { title: `The order that fails, on ${target}`, timeline },
      )
    : [{ title: target, timeline }];
  return formatPage({
    title: headline ?? `Timeline on ${target}`,
    subjects: [
      {
        title: '',
        facts: [],
        diagnosis: diagnosis && formatDiagnosis(diagnosis),
        message: message && stripVTControlCharacters(message),
        sides,
      },
    ],
  });
}
