// `--accept` and `--accepted`, for the commands that report findings: a file of those that no longer fail the command.
import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import {
  type AcceptedFinding,
  formatAcceptedFindings,
  readAcceptedFindings,
} from '../report/formats/accepted-findings-file';
import { assertWritable, writeWhole } from '../report/formats/write-whole';
import { plural } from '../report/test-lists';
import { groupBy } from '../trace/group-by';

export interface AcceptOptions {
  accept?: boolean;
  accepted?: string;
}

/** Where a finding was made: a test file or an app's entry file, and the name of the test, if there is one. */
export type FindingPlace = Pick<AcceptedFinding, 'file' | 'name' | 'project'>;

/** `cause` tells two findings of one place apart. It should survive edits that only move lines. */
export type AcceptableFinding = FindingPlace & { verdict: string; cause?: string };

export const keyOfPlace = ({ file, name, project }: FindingPlace): string =>
  JSON.stringify(
    [file.replaceAll('\\', '/').replace(/^\.\//, ''), name?.trim(), project].map((text) => text?.normalize()),
  );

/** A field that an entry leaves out accepts any value. */
const covers = (entry: AcceptedFinding, { verdict, cause }: AcceptableFinding): boolean =>
  (entry.verdict ?? verdict) === verdict && (entry.cause ?? cause) === cause;

export function addAcceptOptions(command: Command, defaultFile: string): Command {
  return command
    .option('--accepted <file>', `the findings that do not fail the command (default: ${defaultFile}, if it exists)`)
    .option('--accept', 'add every finding to that file');
}

export class AcceptedFindings {
  readonly path: string;
  private entries: AcceptedFinding[];
  private outdated: AcceptedFinding[] = [];

  /** Reads the file and checks that it can be written, so that a mistake shows before any work is done. */
  constructor(
    private readonly options: AcceptOptions,
    defaultFile: string,
  ) {
    const { accept, accepted } = options;
    this.path = accepted ?? defaultFile;
    if (accept) assertWritable(this.path);
    const mustExist = accepted !== undefined && !accept;
    this.entries = mustExist || existsSync(this.path) ? readAcceptedFindings(this.path) : [];
  }

  /**
   * Tells for each finding whether it is accepted. Under `--accept` all are, and they replace the entries that are out
   * of date. An entry can be out of date only if `wasExamined` holds for it, so a run of part of a suite loses nothing.
   */
  apply(findings: readonly AcceptableFinding[], wasExamined: (place: FindingPlace) => boolean): boolean[] {
    const byPlace = groupBy(this.entries, keyOfPlace);
    const entriesOf = findings.map(
      (finding) => byPlace.get(keyOfPlace(finding))?.filter((entry) => covers(entry, finding)) ?? [],
    );
    const used = new Set(entriesOf.flat());
    this.outdated = this.entries.filter((entry) => !used.has(entry) && wasExamined(entry));
    if (!this.options.accept) return entriesOf.map((entries) => entries.length > 0);

    const notes = new Map(this.outdated.map((entry) => [keyOfPlace(entry), entry.note]));
    const added = findings
      .filter((_, index) => entriesOf[index]?.length === 0)
      .map(({ file, name, project, verdict, cause }) => {
        return { file, name, project, verdict, cause, note: notes.get(keyOfPlace({ file, name, project })) };
      });
    // Two lines of one file may have the same cause.
    const distinct = new Map(added.map((entry) => [JSON.stringify(entry), entry]));
    this.entries = [...this.entries.filter((entry) => !this.outdated.includes(entry)), ...distinct.values()];
    return findings.map(() => true);
  }

  /** Under `--accept`, writes the file. Returns the lines to print. */
  save(): string[] {
    if (this.options.accept) {
      writeWhole(this.path, formatAcceptedFindings(this.entries));
      return [`Wrote ${this.path}`];
    }
    const count = this.outdated.length;
    return count > 0 ? [`${plural(count, 'finding')} in ${this.path}: out of date. --accept renews the file.`] : [];
  }
}
