import { active } from './active';
import { type BrowserWindow, dispatchTrusted } from './jsdom-internals';
import { supplyInRuns } from './stand-in';

/** The modal dialogs of each run, the topmost last. */
const modals = new WeakMap<object, HTMLDialogElement[]>();
const openers = new WeakMap<HTMLDialogElement, Element | null>();

const FOCUSABLE = 'a[href], button, input, select, textarea, summary, [tabindex], [contenteditable]';

/** The dialog that makes the rest of the page inert. */
export function topModal(): HTMLDialogElement | undefined {
  return active.run && modals.get(active.run)?.findLast((dialog) => dialog.open && dialog.isConnected);
}

function setModal(dialog: HTMLDialogElement, modal: boolean): void {
  if (!active.run) return;
  const others = (modals.get(active.run) ?? []).filter((other) => other !== dialog);
  modals.set(active.run, modal ? [...others, dialog] : others);
}

function show(dialog: HTMLDialogElement, modal: boolean): void {
  if (dialog.open) return;
  const { ownerDocument: document } = dialog;
  openers.set(dialog, document.activeElement);
  dialog.open = true;
  setModal(dialog, modal);
  for (const selector of ['[autofocus]', FOCUSABLE]) {
    for (const element of dialog.querySelectorAll<HTMLElement>(selector)) {
      element.focus();
      if (dialog.contains(document.activeElement)) return;
    }
  }
}

/** The methods of `<dialog>`, which jsdom lacks. */
export function supplyDialog(window: BrowserWindow): void {
  supplyInRuns(window.HTMLDialogElement.prototype, {
    returnValue: '',
    show() {
      show(this, false);
    },
    showModal() {
      show(this, true);
    },
    requestClose(value?: string) {
      if (this.open && dispatchTrusted(this, new window.Event('cancel', { cancelable: true }))) this.close(value);
    },
    close(value?: string) {
      if (!this.open) return;
      this.open = false;
      setModal(this, false);
      if (value !== undefined) this.returnValue = value;
      (openers.get(this) as HTMLElement | null)?.focus();
      active.run?.world.frames.beforePaint(() => dispatchTrusted(this, new window.Event('close')));
    },
  });
}
