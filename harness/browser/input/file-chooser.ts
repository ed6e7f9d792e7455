import { InterleaveError } from '../../trace/interleave-error';
import {
  type BrowserWindow,
  bytesOf,
  dispatchTrusted,
  implOf,
  type NodeImpl,
  patchMethod,
  symbolOf,
  wrapperOf,
} from '../window/jsdom-internals';
import { describeElement } from './describe';

/** The input whose file chooser was opened last. It is global, as there is only one run at a time. */
let opened: HTMLInputElement | undefined;
/** The inputs that hold files from a chooser. */
const filled = new WeakSet<HTMLInputElement>();

export function isFileInput(target: unknown): target is HTMLInputElement {
  const { localName, type } = target as Partial<HTMLInputElement>;
  return localName === 'input' && type === 'file';
}

/** Returns the input whose chooser has been opened since the last call, if there is one. */
export function takeOpenedChooser(): HTMLInputElement | undefined {
  const input = opened;
  opened = undefined;
  return input;
}

/** Notes when a file input opens its chooser, and lets a form's reset empty it. Call it once for jsdom's classes. */
export function patchFileInputs({ document }: BrowserWindow): void {
  const sample = implOf<NodeImpl & { _formReset(): void }>(document.createElement('input'));
  patchMethod(
    sample,
    '_activationBehavior',
    (activate) =>
      function (this: NodeImpl, event) {
        const input = wrapperOf(this);
        if (isFileInput(input) && !input.disabled) opened = input;
        activate.call(this, event);
      },
  );
  patchMethod(
    sample,
    '_formReset',
    (reset) =>
      function (this: NodeImpl) {
        const input = wrapperOf<HTMLInputElement>(this);
        reset.call(this);
        if (filled.has(input) && isFileInput(input)) input.value = '';
      },
  );
}

function isSameFile(one: File, other: File | undefined): boolean {
  return one.name === other?.name && Buffer.compare(bytesOf(one) as Uint8Array, bytesOf(other) as Uint8Array) === 0;
}

/** Closes the chooser with these files. If there are none, or the input holds the same already, it sends only `cancel`. */
export function chooseFiles(window: BrowserWindow, input: HTMLInputElement, files: readonly File[]): void {
  if (files.length > 1 && !input.multiple) {
    throw new InterleaveError(
      `${describeElement(input)} takes one file, but sim.upload got ${files.length}. Give it one file, or add the attribute multiple to the input.`,
    );
  }
  const fire = (type: string): boolean =>
    dispatchTrusted(input, new window.Event(type, { bubbles: true, composed: type === 'input' }));
  const before = [...(input.files ?? [])];
  if (
    files.length === 0 ||
    (files.length === before.length && files.every((file, index) => isSameFile(file, before[index])))
  ) {
    fire('cancel');
    return;
  }
  // The project's user-event hides the real `files` behind a property of its own.
  const mock = symbolOf(input, 'files and value properties are mocked');
  if (mock) Reflect.get(input, mock).restore();
  // A `FileList` has no constructor, but each file input has an empty one.
  const list = Object.assign(window.document.createElement('input'), { type: 'file' }).files as FileList;
  implOf<object[]>(list).push(...files.map((file) => implOf<object>(file)));
  input.files = list;
  filled.add(input);
  fire('input');
  fire('change');
}
