// An input method.
import React from 'react';
import { fields, name, watching } from '../watching.jsx';

const EVENTS = 'keydown keypress keyup compositionstart compositionupdate compositionend beforeinput textInput input change submit';
const TEXTS = ['に', 'にほ', '日本'];
const state = ({ target, data }) => [data, target.value, target.selectionStart, target.selectionEnd];

function controlled(derive) {
  return ({ log }) => {
    class Field extends React.Component {
      state = { value: '' };
      render() {
        const note = (event) => log(event.type, event.nativeEvent.data ?? event.nativeEvent.isComposing, event.target.value);
        const change = (event) => { note(event); derive(event.target.value, (value) => this.setState({ value })); };
        return <div><input id="field" value={this.state.value} onChange={change} onKeyDown={note} onKeyUp={note} onCompositionStart={note} onCompositionEnd={note} />{this.state.value}</div>;
      }
    }
    return <Field />;
  };
}

export const cases = {
  'compose-fields': {
    title: 'The events of a composition in a form, and their fields',
    steps: [['compose', '#field', ['に', '日本']], ['click', '#outside']],
    app: watching(EVENTS, <form onSubmit={(event) => event.preventDefault()}><input id="field" /></form>, (event) => ({
      class: event.type === 'textInput' ? '' : event.constructor.name,
      ...fields('isTrusted', 'cancelable', 'key', 'code', 'keyCode', 'which', 'isComposing', 'inputType')(event),
      state: state(event),
    })),
  },

  'compose-at-caret': {
    title: 'A composition goes in at the caret, replaces a selection, and keys go on after it',
    steps: [['click', '#notes'], ['keys', 'ab'], ['press', 'ArrowLeft'], ['compose', '#notes', ['に', '二']], ['keys', 'c'], ['press', 'Control+a'], ['compose', '#notes', ['ほ']]],
    app: watching('compositionstart compositionupdate compositionend input', <textarea id="notes" />, state),
  },

  'compose-controlled': { title: 'React’s handlers for a controlled field', steps: [['compose', '#field', TEXTS]], app: controlled((value, set) => set(value)) },
  'compose-rewritten': { title: 'A controlled field that rewrites its value ends the composition', steps: [['compose', '#field', ['n', 'ni', 'に']]], app: controlled((value, set) => set(value.toUpperCase())) },
  'compose-set-late': { title: 'A controlled field whose state comes late repeats the text', steps: [['compose', '#field', TEXTS]], app: controlled((value, set) => Promise.resolve().then().then(() => set(value))) },
  'compose-refused': { title: 'A controlled field that refuses every change', steps: [['compose', '#field', TEXTS]], app: controlled(() => {}) },

  'compose-cleared-on-enter': {
    title: 'A field that is emptied by the confirming Enter gets the text again',
    steps: [['compose', '#field', ['に']]],
    app: watching(EVENTS, <input id="field" onKeyDown={(event) => { if (event.key === 'Enter') event.target.value = ''; }} />, state),
  },

  'compose-blurred': {
    title: 'Losing the focus confirms the text so far',
    steps: [['compose', '#field', ['に', 'にほ']]],
    app: watching(`${EVENTS} focusin focusout`, [<input key="a" id="field" onKeyUp={() => document.getElementById('next').focus()} />, <input key="b" id="next" />], (event) => [name(event.target), ...state(event)]),
  },

  'compose-removed': {
    title: 'A field that is removed in mid-composition',
    steps: [['compose', '#field', ['に', 'にほ']]],
    app: watching(EVENTS, <p ref={(node) => { if (node) { node.innerHTML = '<input id="field">'; node.onkeyup = () => node.firstChild.remove(); } }} />, state),
  },

  'compose-max-length': {
    title: 'maxlength cuts the text only when it is confirmed',
    steps: [['compose', '#field', ['にほん']]],
    app: watching(EVENTS, <input id="field" maxLength={2} />, state),
  },

  'compose-read-only': {
    title: 'A field that is read-only takes no text',
    steps: [['compose', '#field', ['に']]],
    app: watching(EVENTS, <input id="field" readOnly />, (event) => [event.isComposing, ...state(event)]),
  },

  'compose-prevented': {
    title: 'preventDefault on keydown, compositionstart and beforeinput',
    steps: [['compose', '#keydown', ['に']], ['compose', '#compositionstart', ['に']], ['compose', '#beforeinput', ['に']], ['compose', '#textInput', ['に']]],
    app: watching(EVENTS, ['keydown', 'compositionstart', 'beforeinput', 'textInput'].map((type) => <input key={type} id={type} ref={(node) => node?.addEventListener(type, (event) => event.preventDefault())} />), state),
  },

  'compose-editable': {
    title: 'A composition in an editable element',
    steps: [['click', '#rich'], ['keys', 'a'], ['compose', '#rich', ['に', '日本']], ['keys', 'b']],
    app: watching(EVENTS, <p id="rich" contentEditable />, ({ data, target }) => [data, target.textContent]),
  },
};
