import { stripVTControlCharacters } from 'node:util';
import { excerptOf, sharedLength } from '../trace/excerpts';
import { printable } from './printable';
import { type Cell, COMPARED_PARTS, differences, type ScenarioRow } from './scenario-cells';
import { groupTargets } from './scenario-details';
import { pad, type Terminal, wrap } from './terminal';

const MAX_ITEMS = 4;
const MAX_ITEM_LENGTH = 50;
const CONTEXT = 12;
const LABEL_WIDTH = 10;
const SIDE_WIDTH = 9;
const INDENT = 4;
/** These aspects hold the app's own text, which is shown in quotes. */
const QUOTED = ['commits', 'logs', 'errors', 'ending'];

/** An aspect, as a browser has it and as `act` does. */
type Contrast = [aspect: string, browser: string, act: string];

/** Shortens a long text to the part where it begins to differ from the first other long text in `peers`. */
function clip(text: string, peers: readonly string[]): string {
  if (text.length <= MAX_ITEM_LENGTH) return text;
  const peer = peers.find((each) => each.length > MAX_ITEM_LENGTH && each !== text);
  const start = Math.max(0, sharedLength(text, peer ?? '') - CONTEXT);
  return excerptOf(text, start, start + MAX_ITEM_LENGTH);
}

/** A few of the items, starting just before the first one that differs from the other side. */
function excerpt(aspect: string, items: readonly string[], other: readonly string[]): string {
  const differs = items.findIndex((item, index) => item !== other[index]);
  const start = Math.max(0, (differs < 0 ? items.length : differs) - 1);
  const shown = items.slice(start, start + MAX_ITEMS).map((item) => {
    const short = clip(item, [...other.slice(start), ...items]);
    return QUOTED.includes(aspect) ? `"${short}"` : short;
  });
  return [start > 0 && '…', ...shown, start + MAX_ITEMS < items.length && '…'].filter(Boolean).join(' ') || 'none';
}

function contrasts(browser: Cell, act: Cell | undefined): Contrast[] {
  if (browser.status !== 'passed' || !act || act.status === 'not applicable') return [];
  const found = differences([browser, act]).map((aspect): Contrast => {
    const read = COMPARED_PARTS[aspect] as (typeof COMPARED_PARTS)[string];
    const [left, right] = [browser.traces.flatMap(read), act.traces.flatMap(read)];
    return [aspect, excerpt(aspect, left, right), excerpt(aspect, right, left)];
  });
  if (act.status === 'passed') return found;
  const [first = '', ...lines] = stripVTControlCharacters(act.failure).split('\n');
  // `act` throws an error of React's to the test, where a browser reports it and goes on.
  if (!first.includes('expect(')) return [...found, ['the test', 'goes on', `is stopped by ${first}`]];
  if (found.length > 0) return found;
  // The scenario read something that no trace holds, such as the page between two steps.
  const telling = lines.filter((line) => /^(Expected|Received)\b|^[-+] {2}/.test(line)).slice(0, MAX_ITEMS);
  return [['the test', 'passes', `fails: ${telling.join(' ').replace(/\s+/g, ' ')}`]];
}

function formatContrast([aspect, browser, act]: Contrast, { width, colors }: Terminal): string[] {
  const margin = INDENT + LABEL_WIDTH + SIDE_WIDTH;
  const side = (label: string, name: string, text: string): string[] =>
    wrap(printable(text), Math.max(width - margin, LABEL_WIDTH)).map((line, index) =>
      index > 0
        ? ' '.repeat(margin) + line
        : ' '.repeat(INDENT) + pad(label, LABEL_WIDTH) + colors.dim(pad(name, SIDE_WIDTH)) + line,
    );
  return [...side(aspect, 'browser', browser), ...side('', 'act', act)];
}

/**
 * The scenarios in which an ordinary Testing Library test sees something other than a browser does.
 * Each row has its cells for the browser, then as many for `act`.
 */
export function formatActComparison(
  targets: readonly string[],
  rows: readonly ScenarioRow[],
  terminal: Terminal,
): string {
  const { colors, width } = terminal;
  const found = rows.map(({ cells }) =>
    cells.slice(0, targets.length).map((cell, index) => contrasts(cell, cells[targets.length + index])),
  );
  const sections = rows.flatMap(({ id, sentence, cells }, row) => {
    const groups = groupTargets(targets, cells.slice(0, targets.length), (_, index) =>
      (found[row]?.[index] ?? []).flatMap((contrast) => formatContrast(contrast, terminal)).join('\n'),
    );
    if (groups.length === 0) return [];
    const title = wrap(`${colors.bold(printable(id))}: ${printable(sentence)}`, width);
    return [[...title, ...groups.flatMap(({ react, text }) => [`  ${react}`, text])].join('\n')];
  });
  const byTarget = targets.map((target, index) => `${found.filter((row) => row[index]?.length).length} on ${target}`);
  const total = `act differs from a browser in ${sections.length} of ${rows.length} scenarios: ${byTarget.join(', ')}.`;
  return [...sections, wrap(total, width).join('\n')].join('\n\n');
}
