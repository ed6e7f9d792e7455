import { clip } from '../trace/excerpts';
import { formatDiagnosis } from './diagnosis/text';
import { findingsByLine, type LineFinding } from './hunt-findings';
import { HUNT_VERDICTS, type HuntedTest, type HuntReport, type HuntVerdict } from './hunt-types';
import { printable } from './printable';
import type { Terminal } from './terminal';
import { placeOf, plural, tallyVerdicts } from './test-lists';
import { formatRacingRows, formatTimeline } from './timeline';

const MAX_ROWS = 40;
const MAX_MESSAGE_LINES = 12;
const MAX_LISTED = 20;
const MAX_ALSO = 5;
const MAX_REASON = 240;

export const withVerdict = ({ tests }: HuntReport, wanted: HuntVerdict): HuntedTest[] =>
  tests.filter(({ verdict }) => verdict === wanted);

export const placeOfHuntedTest = (test: HuntedTest): string => placeOf({ ...test, line: test.failsAt ?? test.line });

/** Jest puts a heading above the error of a file. */
export const shortReason = ({ reason = '' }: HuntedTest): string =>
  clip(
    reason
      .replace(/● Test suite failed to run\s*/, '')
      .trim()
      .split('\n')[0] ?? '',
    MAX_REASON,
  );

/** Testing Library ends its messages with the whole page, which the timeline tells better. */
export function shortMessage({ message = '' }: HuntedTest): string {
  const [words = ''] = message.split(/\n+(?:Ignored nodes:|Here are the (?:accessible|available) roles|<body)/);
  const lines = words.trim().split('\n').map(printable);
  return [...lines.slice(0, MAX_MESSAGE_LINES), ...(lines.length > MAX_MESSAGE_LINES ? ['…'] : [])].join('\n');
}

export function huntTally({ tests }: HuntReport): string {
  return `${plural(tests.length, 'test')}: ${tallyVerdicts(HUNT_VERDICTS, tests)}.`;
}

/** What the verdicts do not claim. */
export function huntCaveats(report: HuntReport): string[] {
  const steady = withVerdict(report, 'steady');
  const spent = steady.filter((test) => test.spent).length;
  const once = steady.filter(({ runs }) => runs <= 1).length;
  const accepted = report.tests.filter((test) => test.accepted).length;
  const stopped = report.outOfTime ? 'The time of --seconds ran out' : 'The hunt was stopped';
  return [
    accepted > 0 && `${accepted} accepted, which ${accepted === 1 ? 'does' : 'do'} not fail the command.`,
    once > 0 && `${once} of the steady had no choice to make.`,
    spent > 0 && `${spent} of the steady had more orders than the budget allowed; --runs raises it.`,
    report.interrupted && `${stopped}, with ${plural(report.notTried.length, 'test')} still to try.`,
  ].filter((line) => typeof line === 'string');
}

const indent = (text: string): string => text.replace(/^(?=.)/gm, '  ');

/** The other tests that reach the line of a finding. */
export function alsoReachedBy({ alsoReachedBy: tests }: LineFinding): string[] {
  const named = tests.slice(0, MAX_ALSO).map((test) => `${test.name} (${placeOfHuntedTest(test)})`);
  return tests.length > MAX_ALSO ? [...named, `and ${tests.length - MAX_ALSO} more; --json lists all`] : named;
}

function formatFinding(test: LineFinding, { width, colors }: Terminal): string {
  const { verdict, name, headline = '', advice, diagnosis, trace, marked, replay, page } = test;
  const isDiagnosed = diagnosis && diagnosis.kind !== 'unknown';
  const formatRows = isDiagnosed ? formatRacingRows : formatTimeline;
  const also = alsoReachedBy(test).map((line) => `  ${printable(line)}`);
  const title = `${colors.bold(colors[verdict === 'race' ? 'red' : 'yellow'](verdict))}  ${printable(name)}${test.accepted ? ' (accepted)' : ''}`;
  const parts = [
    [printable(placeOfHuntedTest(test)), printable(headline)].join('\n'),
    diagnosis && (isDiagnosed ? formatDiagnosis(diagnosis) : printable(diagnosis.advice)),
    indent(shortMessage(test)),
    trace && indent(formatRows(trace, { maxRows: MAX_ROWS, marked, width: width - 4 })),
    [advice && `Mend: ${advice}`, replay && `Replay: ${replay}`, page && `Timeline: ${page}`]
      .flatMap((line) => (line ? printable(line) : []))
      .join('\n'),
    also.length > 0 && ['The same line is also reached by:', ...also].join('\n'),
  ];
  return `${title}\n${indent(parts.filter(Boolean).join('\n\n'))}`;
}

function formatList(tests: HuntedTest[], { colors }: Terminal): string {
  const lines = tests.slice(0, MAX_LISTED).map((test) => {
    const details = [placeOfHuntedTest(test), shortReason(test)].map(printable).join(': ');
    return `${colors.bold(test.verdict)}  ${printable(test.name)}\n  ${colors.dim(details)}`;
  });
  const more = tests.length - MAX_LISTED;
  return [...lines, ...(more > 0 ? [`And ${more} more; --json lists all.`] : [])].join('\n');
}

/** A hunt for a terminal, the races first. */
export function formatHunt(report: HuntReport, terminal: Terminal): string {
  const runs = report.tests.reduce((sum, test) => sum + test.runs, 0);
  const { plain, whole } = report.seconds;
  const cost = `${plural(runs, 'run')} in ${whole.toFixed(1)} s; the plain suite takes ${plain.toFixed(1)} s.`;
  const sections = [
    ...(['race', 'flaky', 'suspect'] as const)
      .flatMap((verdict) => findingsByLine(report, verdict))
      .map((test) => formatFinding(test, terminal)),
    ...(['failing', 'unsuited'] as const).map((verdict) => formatList(withVerdict(report, verdict), terminal)),
    [terminal.colors.bold(huntTally(report)), cost, ...huntCaveats(report)].join('\n'),
  ];
  return sections.filter(Boolean).join('\n\n');
}
