import { join } from 'node:path';
import { printable } from './printable';

const DEFAULT_FOLDER = '.interleave';
const MAX_NAME_LENGTH = 60;

/**
 * Calls `write` with the path for a finding's page, which is made of the words in `title` and of `id`. A failure to
 * write is returned as a message and not thrown, because it must not hide the finding.
 */
export function savePage(
  title: string,
  id: string,
  write: (path: string) => void,
): { path?: string; problem?: string } {
  const folder = process.env.INTERLEAVE_PAGES || DEFAULT_FOLDER;
  if (folder === 'off') return {};
  const words = title.toLowerCase().match(/[\p{L}\d]+/gu) ?? ['race'];
  const path = join(folder, `${[...words.join('-')].slice(0, MAX_NAME_LENGTH).join('')}-${id}.html`);
  try {
    write(path);
    return { path };
  } catch (error) {
    return { problem: `No page was written: ${printable((error as Error).message)} INTERLEAVE_PAGES sets the folder.` };
  }
}
