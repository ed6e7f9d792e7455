import { createHash } from 'node:crypto';
import { basename, join } from 'node:path';
import type { Host } from '../../browser/host';
import { printable } from '../../report/printable';
import { messageOf } from './reason';
import type { Failure } from './result';

const DEFAULT_FOLDER = '.interleave';
const MAX_NAME_LENGTH = 60;

/** The same for the same test and React, so that a rerun replaces its page and no other's. */
function fileName({ test }: Host, { trace }: Failure): string {
  const words = (test?.name || basename(test?.file ?? 'race')).toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
  const hash = createHash('sha256')
    .update(JSON.stringify([test, trace.target]))
    .digest('hex')
    .slice(0, 6);
  return `${[...words.join('-')].slice(0, MAX_NAME_LENGTH).join('') || 'race'}-${hash}.html`;
}

/** Writes the failure as a page, and returns the line that tells of it. A page that cannot be written must not hide the race. */
function savePage(host: Host, failure: Failure): string | undefined {
  const folder = process.env.INTERLEAVE_PAGES || DEFAULT_FOLDER;
  if (folder === 'off') return undefined;
  const path = join(folder, fileName(host, failure));
  const message = `${messageOf(failure.error)}\n\nReplay: { replay: '${failure.token}' }`;
  try {
    host.saveTracePage(path, failure.trace, {
      marked: failure.marked,
      headline: failure.report.split('\n')[0],
      message,
    });
    return `Timeline: ${printable(path)}`;
  } catch (error) {
    return `No page was written: ${printable((error as Error).message)} INTERLEAVE_PAGES sets the folder.`;
  }
}

/** The report, with the path of its page under the token. */
export function reportWithPage(host: Host, failure: Failure): string {
  const { report, token } = failure;
  const line = savePage(host, failure);
  return line ? report.replace(`=${token}\n`, (found) => `${found}${line}\n`) : report;
}
