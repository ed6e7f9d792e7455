import type { Command } from 'commander';
import { describeReact } from '../report/failure';
import { readSavedFile, type Saved } from '../report/formats/saved-file';
import { formatHuntPage } from '../report/hunt-page';
import { formatHunt } from '../report/hunt-text';
import { formatTracePage } from '../report/page';
import { printable } from '../report/printable';
import { formatRoamPage, formatRoamReport } from '../report/roam/report-formats';
import { describeTerminal } from '../report/terminal';
import { formatTimeline } from '../report/timeline';
import { formatUpgradePage } from '../report/upgrade-page';
import { formatUpgrade } from '../report/upgrade-text';
import { InterleaveError } from '../trace/interleave-error';
import { checkOutputs, STDOUT, writeOutput } from './output-files';
import { type ExportableFinding, writePlaywrightFile } from './playwright-output';

type Viewable = Exclude<Saved, { finding: unknown }>;

function findingsIn(saved: Saved): ExportableFinding[] {
  if ('finding' in saved) return [saved.finding];
  if ('trace' in saved) return [{ headline: saved.message, playwright: saved.playwright }];
  return 'roam' in saved ? saved.roam.findings : [];
}

function asText(saved: Viewable): string {
  const terminal = describeTerminal(process.stdout, process.env);
  if ('hunt' in saved) return formatHunt(saved.hunt, terminal);
  if ('roam' in saved) return formatRoamReport(saved.roam);
  if ('report' in saved) return formatUpgrade(saved.report, terminal);
  const { trace, marked, message } = saved;
  const headline = printable(message ?? `Timeline on ${describeReact(trace)}:`);
  return `${headline}\n\n${formatTimeline(trace, { width: terminal.width, marked })}`;
}

function asPage(saved: Viewable): string {
  if ('hunt' in saved) return formatHuntPage(saved.hunt);
  if ('roam' in saved) return formatRoamPage(saved.roam);
  if ('report' in saved) return formatUpgradePage(saved.report);
  return formatTracePage(saved.trace, { marked: saved.marked, headline: saved.message, message: saved.details });
}

export function addShowCommand(program: Command): void {
  program
    .command('show')
    .description('show a saved trace, race or report, as text or as a page')
    .argument('<file>', 'the JSON of a trace, of a result of check(), or of `--json` of roam, hunt or upgrade')
    .option('--html <file>', 'write one self-contained page')
    .option('--playwright <file>', 'write each finding of roam or explore as a test for @playwright/test')
    .action((file: string, { html, playwright }: { html?: string; playwright?: string }) => {
      checkOutputs({ '--html': html }, { 'the input': file });
      const saved = readSavedFile(file);
      if (playwright !== undefined) writePlaywrightFile(playwright, findingsIn(saved));
      if (playwright !== undefined && html === undefined) return;
      if ('finding' in saved)
        throw new InterleaveError(`${file} holds only a test for --playwright. The finding's page is beside it.`);
      writeOutput(html ?? STDOUT, html ? asPage(saved) : `${asText(saved)}\n`);
      if (html && html !== STDOUT) process.stdout.write(`Wrote ${html}\n`);
    });
}
