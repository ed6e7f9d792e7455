import { copySelection } from '@testing-library/user-event/dist/cjs/document/copySelection.js';
import { getUISelection, getUIValue, setUISelection } from '@testing-library/user-event/dist/cjs/document/UI.js';
import { input } from '@testing-library/user-event/dist/cjs/event/input.js';
import type { Instance } from '@testing-library/user-event/dist/cjs/setup/setup.js';
import { createDataTransfer } from '@testing-library/user-event/dist/cjs/utils/dataTransfer/DataTransfer.js';
import { isEditable } from '@testing-library/user-event/dist/cjs/utils/edit/isEditable.js';
import { hasOwnSelection } from '@testing-library/user-event/dist/cjs/utils/focus/selection.js';
import type { BrowserWindow } from '../window/jsdom-internals';
import { editNatively, endEdit, type Field } from './fields';
import type { Action, Fire } from './key-actions';

/** Where a key takes the caret from `at`. With no layout, lines end only at line breaks. */
function destination(text: string, at: number, { key, ctrlKey }: KeyboardEvent): number | undefined {
  const startOfLine = (offset: number): number => text.slice(0, offset).lastIndexOf('\n') + 1;
  const endOfLine = (offset: number): number => `${text}\n`.indexOf('\n', offset);
  const inLine = (start: number): number => Math.min(start + at - startOfLine(at), endOfLine(start));
  const lengthOf = (pattern: RegExp, part: string): number => pattern.exec(part)?.[0].length ?? 0;
  switch (key) {
    case 'ArrowLeft':
    case 'Backspace':
      return at - lengthOf(ctrlKey ? /([\p{L}\d_]+|[^\p{L}\d_\s]+)?\s*$/u : /.$/su, text.slice(0, at));
    case 'ArrowRight':
    case 'Delete':
      return at + lengthOf(ctrlKey ? /^\s*([\p{L}\d_]+|[^\p{L}\d_\s]+)?/u : /^./su, text.slice(at));
    case 'ArrowUp':
      return startOfLine(at) === 0 ? 0 : inLine(startOfLine(startOfLine(at) - 1));
    case 'ArrowDown':
      return endOfLine(at) === text.length ? text.length : inLine(endOfLine(at) + 1);
    case 'Home':
      return ctrlKey ? 0 : startOfLine(at);
    case 'End':
      return ctrlKey ? text.length : endOfLine(at);
    default:
      return undefined;
  }
}

/** The keys that move a field's caret, delete words, and use the clipboard. user-event has few of them. */
export class TextKeys {
  private clipboard: DataTransfer | undefined;

  constructor(
    private readonly window: BrowserWindow,
    private readonly userEvent: Instance,
    private readonly fire: Fire,
  ) {}

  action(target: Element, event: KeyboardEvent): Action | undefined {
    const { type, key, ctrlKey, metaKey } = event;
    const field = hasOwnSelection(target) ? (target as Field) : undefined;
    if (type === 'keypress' && field?.readOnly && key.length === 1) {
      return () => this.fire(field, 'beforeinput', { inputType: 'insertText', data: key });
    }
    if (type !== 'keydown') return undefined;
    if ((ctrlKey || metaKey) && (key === 'c' || key === 'x')) return () => this.copy(target, key === 'x');
    if ((ctrlKey || metaKey) && key === 'v') return () => this.paste(target);
    if (key === 'Escape' && field?.type === 'search' && field.value && !field.readOnly) return () => this.clear(field);
    return field && this.caretAction(field, event);
  }

  private caretAction(field: Field, event: KeyboardEvent): Action | undefined {
    const { key, shiftKey, ctrlKey } = event;
    const { anchorOffset, focusOffset, startOffset, endOffset } = getUISelection(field);
    const to = destination(getUIValue(field), focusOffset, event);
    if (to === undefined) return undefined;
    const selects = startOffset !== endOffset;
    if (key === 'Backspace' || key === 'Delete') {
      if (!ctrlKey || selects || field.readOnly) return undefined;
      return () => this.deleteWord(field, focusOffset, to, key === 'Delete');
    }
    const edge = selects && !ctrlKey ? { ArrowLeft: startOffset, ArrowRight: endOffset }[key] : undefined;
    return () => setUISelection(field, shiftKey ? { anchorOffset, focusOffset: to } : { focusOffset: edge ?? to });
  }

  /** The word is selected only after `beforeinput`, which sees the caret. */
  private deleteWord(field: Field, from: number, to: number, forward: boolean): void {
    const inputType = forward ? 'deleteWordForward' : 'deleteWordBackward';
    if (!this.fire(field, 'beforeinput', { inputType })) return;
    setUISelection(field, { anchorOffset: from, focusOffset: to });
    const dispatchUIEvent: Instance['dispatchUIEvent'] = (target, type, init) =>
      type === 'beforeinput' || this.userEvent.dispatchUIEvent(target, type, init);
    input({ ...this.userEvent, dispatchUIEvent }, field, '', inputType);
  }

  private clear(field: Field): void {
    editNatively(field, () => {
      field.value = '';
    });
    endEdit(field);
    this.fire(field, 'input');
  }

  private copy(target: Element, cut: boolean): void {
    const clipboardData = createDataTransfer(this.window);
    const proceeds = this.fire(target, cut ? 'cut' : 'copy', { clipboardData });
    const data = proceeds ? copySelection(target) : clipboardData;
    if (data.items.length === 0) return;
    this.clipboard = data;
    if (proceeds && cut && isEditable(target)) input(this.userEvent, target, '', 'deleteByCut');
  }

  private paste(target: Element): void {
    const clipboardData = this.clipboard ?? createDataTransfer(this.window);
    const text = this.fire(target, 'paste', { clipboardData }) && clipboardData.getData('text/plain');
    if (text && isEditable(target)) input(this.userEvent, target, text, 'insertFromPaste');
  }
}
