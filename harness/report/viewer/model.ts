// What a page carries as JSON. The other files of this folder run in the browser, and import only each other and trace/pages.
import type { FieldSnapshot, PageEdit } from '../../trace/types';

/** One move. */
export interface Step {
  move: number;
  atMs: number;
  /** The lines in each lane. */
  cells: string[][];
  marked: boolean;
  /** How many moves up to this one were not React's. Two timelines side by side select the moves with the same number. */
  anchor: number;
  /** Everything that happened in the move, in order, except renders that a commit holds. */
  notes: string[];
}

export interface CommitView {
  /** Index into `steps`. */
  step: number;
  page: PageEdit;
  /** The start of the text, which also covers trees that are not on the page. */
  text: string;
  /** Each component that it rendered, with the causes. */
  renders: [component: string, causes: string][];
}

export interface Timeline {
  target: string;
  lanes: string[];
  steps: Step[];
  commits: CommitView[];
  /** The commit to show first, as a marked move may hold several. */
  opening?: number;
  /** The step to show first, which is the first that differs from the timeline beside this one. */
  parting?: number;
  fields?: FieldSnapshot[];
}

/** What one target did. */
export interface RunView {
  title: string;
  /** Its half of the first difference. */
  excerpt?: string;
  failure?: string;
  timeline?: Timeline;
}

/** A trace, or one test of an upgrade. */
export interface Subject {
  title: string;
  verdict?: string;
  /** The heading under which it is listed. */
  group?: string;
  facts: [name: string, text: string][];
  /** The kind of race, with the code frame and the remedy. */
  diagnosis?: string;
  message?: string;
  sides: RunView[];
}

export interface PageModel {
  title: string;
  note?: string;
  /** Present for an upgrade, in the order shown. */
  verdicts?: string[];
  subjects: Subject[];
}
