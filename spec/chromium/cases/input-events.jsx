// The events of the mouse and the keyboard: their order, their targets and their fields.
import React from 'react';
import { fields, name, watching } from '../watching.jsx';

const KEYS = 'keydown keypress beforeinput textInput input change keyup click submit';

export const cases = {
  'boundary-events': {
    title: 'Pointer boundary events come before those of the mouse, and enter from the outside in',
    steps: [['hover', '#a'], ['hover', '#b'], ['hover', '#outside']],
    app: watching(
      'pointerover pointerenter pointerout pointerleave pointermove mouseover mouseenter mouseout mouseleave mousemove',
      [<div key="x" id="x"><p id="a">a</p></div>, <div key="y" id="y"><p id="b">b</p></div>],
      (event) => `${name(event.target)} ${name(event.relatedTarget)}`,
    ),
  },

  'mouse-fields': {
    title: 'The fields of a click by mouse, by Enter and by Space',
    steps: [['click', '#go'], ['press', 'Enter'], ['press', 'Space']],
    app: watching('pointerdown mousedown pointerup mouseup click', <button id="go">go</button>, (event) => ({
      class: event.constructor.name,
      ...fields('isTrusted', 'detail', 'button', 'buttons', 'which', 'pointerId', 'pointerType', 'isPrimary', 'pressure')(event),
    })),
  },

  'key-fields': {
    title: 'The fields of letters, capitals, digits, punctuation and editing keys',
    steps: [['click', '#field'], ['keys', 'aZ7. ?/'], ['press', 'Backspace'], ['press', 'Shift'], ['press', 'Escape'], ['press', 'Control+a'], ['press', 'Delete']],
    app: watching('keydown keypress keyup beforeinput input', <input id="field" />, fields('key', 'code', 'keyCode', 'charCode', 'which', 'location', 'shiftKey', 'ctrlKey', 'data', 'inputType', 'cancelable')),
  },

  'enter-in-fields': {
    title: 'Enter commits the edit before it submits, and breaks the line in a textarea',
    steps: [['click', '#one'], ['keys', 'a'], ['press', 'Enter'], ['press', 'Enter'], ['click', '#lone'], ['press', 'Enter'], ['click', '#blocked'], ['press', 'Enter'], ['click', '#notes'], ['press', 'Enter'], ['click', '#outside']],
    app: watching(KEYS, (
      <div onSubmit={(event) => event.preventDefault()}>
        <form id="with-button"><input id="one" /><button id="send">send</button></form>
        <form id="without"><input id="lone" /></form>
        <form id="disabled"><input id="blocked" /><button disabled>send</button></form>
        <textarea id="notes" />
      </div>
    )),
  },

  'keys-on-controls': {
    title: 'Arrows, letters, Enter and Space on radios, a select, a number, a range, a summary and a link',
    steps: [['click', '#r1'], ...['ArrowDown', 'Tab', 'ArrowDown', 'c', 'Tab', 'ArrowUp', 'Tab', 'ArrowRight', 'Tab', 'Enter', 'Space', 'Tab', 'Enter', 'Shift+Tab'].map((key) => ['press', key])],
    app: watching(`${KEYS} toggle focusin`, (
      <div>
        <input id="r1" type="radio" name="r" /><input id="r2" type="radio" name="r" />
        <select id="pick"><option>a</option><option>b</option><option>c</option></select>
        <input id="count" type="number" defaultValue="1" /><input id="level" type="range" defaultValue="50" />
        <details id="more"><summary id="title">title</summary>text</details>
        <a id="link" href="#top" onClick={(event) => event.preventDefault()}>link</a>
      </div>
    ), ({ target }) => `${name(target)} ${target.value ?? ''}`),
  },

  'disabled-controls': {
    title: 'A disabled button gets pointer events only; text in a disabled fieldset gets all',
    steps: [['click', '#field'], ['click', '#inner'], ['click', '#text']],
    app: watching('pointerdown mousedown pointerup mouseup click focusout', (
      <div><input id="field" /><button disabled><b id="inner">no</b></button><fieldset disabled><p id="text">text</p></fieldset></div>
    )),
  },

  'prevented-defaults': {
    title: 'What preventDefault on pointerdown, mousedown and keydown takes away',
    since: 16,
    steps: [['click', '#pointer'], ['click', '#mouse'], ['click', '#keys'], ['keys', 'a']],
    app: watching(`mousedown mouseup focusin ${KEYS}`, (
      <div>
        <button id="pointer" onPointerDown={(event) => event.preventDefault()}>pointer</button>
        <button id="mouse" onMouseDown={(event) => event.preventDefault()}>mouse</button>
        <input id="keys" onKeyDown={(event) => event.preventDefault()} />
      </div>
    )),
  },

  'removed-on-mousedown': {
    title: 'A button that its own mousedown removes is never clicked',
    since: 16,
    steps: [['click', '#go']],
    app({ log }) {
      function Vanishing() {
        const [shown, setShown] = React.useState(true);
        const note = (event) => log(event.type, name(event.target));
        return <div id="box" style={{ height: 60 }} onMouseUp={note} onClick={note}>{shown && <button id="go" onMouseDown={() => setShown(false)}>go</button>}</div>;
      }
      return <Vanishing />;
    },
  },

  'react-key-handlers': {
    title: 'React’s handlers for one key, and the fields that React derives',
    steps: [['click', '#field'], ['keys', 'aB'], ['press', 'ArrowLeft'], ['press', 'Enter']],
    app({ log }) {
      const note = (event) => log(event.type, event.key ?? event.data ?? '', event.which ?? '', event.target.value);
      return <input id="field" onKeyDown={note} onKeyPress={note} onInput={note} onChange={note} onKeyUp={note} onSelect={note} />;
    },
  },
};
