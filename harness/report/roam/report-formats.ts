// The report of `interleave roam` as text, as Markdown and as a page.
import type { ReportedFinding, RoamReport } from '../formats/roam-file';
import { code, markdownTable } from '../markdown';
import { formatPage } from '../page';
import { printable, printableMessage } from '../printable';
import { knownFacts } from '../test-lists';
import { formatRoam, summary } from './text';

const MAX_ROWS = 50;
const INTERRUPTED = 'The roam was stopped early, so this is only what it had found by then.';

function placeOf({ diagnosis: { sites } }: ReportedFinding): string | undefined {
  return sites[0] && `${sites[0].file}:${sites[0].line}`;
}

function caveats({ findings, interrupted }: RoamReport): string[] {
  const accepted = findings.filter((finding) => finding.accepted).length;
  return [
    accepted > 0 && `Accepted, and so not counted against the app: ${accepted}.`,
    interrupted && INTERRUPTED,
  ].filter((line) => typeof line === 'string');
}

/** An accepted race gets one line. Where a spec would be given a token, this gives the command. */
export function formatRoamReport(report: RoamReport): string {
  const findings = report.findings.map((finding) => ({
    ...finding,
    report: finding.accepted ? `Accepted: ${printable(finding.headline)}` : printableMessage(finding.report),
    token: printable(finding.token),
  }));
  const withCommands = findings.reduce(
    (text, { token, replay }) =>
      replay
        ? text.replace(`, or INTERLEAVE_REPLAY=${token}`, '').replace(`{ replay: '${token}' }`, () => printable(replay))
        : text,
    formatRoam({ ...report, findings }),
  );
  return [withCommands, ...caveats(report)].join('\n');
}

export function formatRoamMarkdown(report: RoamReport): string {
  const { findings, errors, notice } = report;
  const rows = findings.slice(0, MAX_ROWS).map((finding) => {
    const { verdict, accepted, diagnosis, steps, replay } = finding;
    const cells = [diagnosis.kind, placeOf(finding), steps.join(', '), replay].map((cell) => code(cell, 2000));
    return [accepted ? `${verdict}, accepted` : verdict, ...cells];
  });
  const errorRows = errors.slice(0, MAX_ROWS).map(({ message, steps }) => [code(message), code(steps.join(', '))]);
  const sections = [
    '## interleave roam',
    [summary(report), ...caveats(report)].join('\n'),
    rows.length > 0 && markdownTable(['verdict', 'kind', 'line', 'steps', 'replay'], rows),
    findings.length > MAX_ROWS && `And ${findings.length - MAX_ROWS} more.`,
    errorRows.length > 0 && `### Errors that are no races\n\n${markdownTable(['error', 'steps'], errorRows)}`,
    notice
      ?.split('\n')
      .map((line) => `- ${code(line, 2000)}`)
      .join('\n'),
  ];
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}

export function formatRoamPage(report: RoamReport): string {
  const { findings, errors, entry, notice = '' } = report;
  const subjects = [
    ...findings.map((finding) => ({
      title: finding.headline,
      verdict: finding.verdict,
      facts: knownFacts({
        Kind: finding.diagnosis.kind,
        Where: placeOf(finding),
        Replay: finding.replay,
        'Both runs': finding.page,
      }),
      message: finding.report,
    })),
    ...errors.map(({ message, steps }) => ({
      title: message,
      verdict: 'failing',
      facts: knownFacts({ Steps: steps.join(', ') }),
      message: 'The patient user meets this error too, so it is no race.',
    })),
  ];
  return formatPage({
    title: `Roam of ${entry ?? 'an app'}`,
    note: [summary(report), notice, ...caveats(report)].join(' '),
    verdicts: [...new Set(subjects.map(({ verdict }) => verdict))],
    subjects: subjects.map((subject) => ({ ...subject, group: subject.verdict, sides: [] })),
  });
}
