// What the browser itself does with controls, labels and the focus. React adds nothing, so only the newest plays them.
import React from 'react';
import { fields, name, presses, watching } from '../watching.jsx';

const since = 19;
const byId = (id) => document.getElementById(id);
const clicks = (ids) => ids.split(' ').map((id) => ['click', `#${id}`]);
const valued = ({ target }) => `${name(target)} ${target.value ?? ''} ${target.selectionStart ?? ''}-${target.selectionEnd ?? ''}`;
const focusing = (event) => `${name(event.target)} from ${name(event.relatedTarget)} active ${name(document.activeElement)}`;
const stop = (event) => event.preventDefault();
const stopSpace = (event) => event.key === ' ' && event.preventDefault();

export const cases = {
  'focus-events': {
    title: 'The order of the focus events, their related targets, and what is active during each',
    since,
    steps: [...clicks('a b inner text'), ...presses('Tab Shift+Tab')],
    app: watching('focus focusin blur focusout', <div><input id="a" /><button id="b">b</button><div id="box" tabIndex={-1}><p id="inner">inner</p></div><input id="c" /><p id="text">text</p><input id="d" /></div>, focusing),
  },

  'tab-order': {
    title: 'Tab follows tabindex, and passes what is hidden, inert, disabled or folded away',
    since,
    steps: [['click', '#first'], ...presses('Tab Tab Tab Tab Tab Tab Tab Shift+Tab Shift+Tab')],
    app: watching('focusin', (
      <div>
        <button id="second" tabIndex={2}>2</button><button id="first" tabIndex={1}>1</button>
        <button id="hidden" hidden>h</button><div style={{ display: 'none' }}><button id="none">n</button></div>
        <button id="invisible" style={{ visibility: 'hidden' }}>v</button><div inert><button id="inert">i</button></div>
        <style>{'.gone { display: none }'}</style><button id="styled" className="gone">s</button>
        <fieldset disabled><input id="disabled" /></fieldset><input type="hidden" id="secret" /><a id="anchor">a</a>
        <details><summary id="summary">s</summary><button id="folded">f</button></details>
        <input type="radio" name="r" id="r1" /><input type="radio" name="r" id="r2" defaultChecked />
        <input type="radio" name="s" id="s1" /><input type="radio" name="s" id="s2" />
        <div id="editable" contentEditable /><button id="last">l</button><button id="spare">l</button>
      </div>
    )),
  },

  'tab-after-removal': {
    title: 'Tab goes on from where the focused element was',
    since,
    steps: [['click', '#b'], ['press', 'Tab']],
    app: watching('focusin keydown keyup', <div><button id="a">a</button><span><button id="b" onClick={() => byId('b').remove()}>b</button></span><button id="c">c</button></div>),
  },

  'tab-selects-text': {
    title: 'Tab selects the text of an input, but not that of a textarea',
    since,
    steps: [['click', '#a'], ...presses('Tab x Tab y')],
    app: watching('input change', <div><button id="a">a</button><input id="b" defaultValue="old" /><textarea id="c" defaultValue="old" /></div>, valued),
  },

  'focus-moves-in-keydown': {
    title: 'The rest of a key goes to the element that keydown focused',
    since,
    steps: [['click', '#a'], ['press', 'x'], ['click', '#c'], ['press', 'Enter'], ['click', '#c'], ['press', 'Space']],
    app: watching('keydown keypress input keyup click', <div><input id="a" onKeyDown={() => byId('b').focus()} /><input id="b" /><input id="c" onKeyDown={() => byId('d').focus()} /><button id="d">d</button></div>),
  },

  'space-on-buttons': {
    title: 'Space clicks on its release, and only what it was pressed on',
    since,
    steps: [['click', '#a'], ...presses('Space Tab Space Tab Space Enter Tab Space Tab Space')],
    app: watching('click change', <div><button id="a" onKeyDown={stopSpace}>a</button><button id="b" onKeyUp={stopSpace}>b</button><input id="c" type="checkbox" /><input id="d" type="radio" /><a id="e" href="#e" onClick={stop}>e</a></div>),
  },

  'focus-redirected': {
    title: 'A blur or focus listener that moves the focus wins',
    since,
    steps: clicks('a b d f'),
    app: watching('focusin focusout click', <div><input id="a" onBlur={() => byId('c').focus()} /><input id="b" /><input id="c" /><input id="d" onFocus={() => byId('e').focus()} /><input id="e" /><button id="f" onMouseDown={() => byId('c').focus()}>f</button></div>, focusing),
  },

  'labels': {
    title: 'Labels of a text field, a disabled box and a radio, with a button inside, and with their click prevented',
    since,
    steps: clicks('l1 l2 l3 l3 inside l5'),
    app: watching('click input change focusin focusout', (
      <div>
        <label id="l1" htmlFor="text">text</label><input id="text" />
        <label id="l2" htmlFor="off">off</label><input id="off" type="checkbox" disabled />
        <label id="l3" htmlFor="radio">radio</label><input id="radio" type="radio" />
        <label><input id="box" type="checkbox" /><button id="inside">inside</button></label>
        <label id="l5" htmlFor="box" onClick={stop}>prevented</label>
      </div>
    )),
  },

  'double-click': {
    title: 'A double click counts its presses and toggles a box twice',
    since,
    steps: [['dblClick', '#box'], ['dblClick', '#button']],
    app: watching('pointerdown mousedown mouseup click dblclick change', <div><input id="box" type="checkbox" /><button id="button">b</button></div>, fields('detail')),
  },

  'editing-keys': {
    title: 'Home, End, arrows with Shift, Delete and maxlength',
    since,
    steps: [['click', '#a'], ...presses('Home Delete End Shift+ArrowLeft Shift+ArrowLeft x y z w Shift+Home ArrowRight ArrowUp Backspace ArrowDown Control+Backspace')],
    app: watching('beforeinput input keyup', <input id="a" defaultValue="abcd" maxLength={4} />, valued),
  },

  'lines-and-words': {
    title: 'The caret among the lines and words of a textarea',
    since,
    steps: [['click', '#go'], ...presses('Tab End ArrowDown Home Control+ArrowRight Control+Delete ArrowDown Shift+ArrowUp Control+End Control+ArrowLeft Control+Shift+Home')],
    app: watching('keyup', <div><button id="go">go</button><textarea id="a" rows={4} defaultValue={'one\ntwo three four\nfive six'} /></div>, valued),
  },

  'readonly-and-prevented': {
    title: 'Keys in a read-only field, and with beforeinput or keypress prevented',
    since,
    steps: [['click', '#a'], ...presses('x Backspace Tab x Tab x')],
    app: watching('keypress beforeinput textInput input', <div><input id="a" readOnly defaultValue="a" /><input id="b" ref={(field) => field?.addEventListener('beforeinput', stop)} /><input id="c" onKeyPress={stop} /></div>, valued),
  },

  'clipboard': {
    title: 'Cut, copy and paste by key',
    since,
    steps: [['click', '#a'], ...presses('Control+a Control+c Control+x Tab Control+v')],
    app: watching('copy cut paste beforeinput input', <div><input id="a" defaultValue="text" /><input id="b" /></div>, (event) => `${valued(event)} ${event.inputType} ${event.data} ${event.clipboardData?.getData('text/plain')}`),
  },

  'form-events': {
    title: 'Submit by an outside button, without validation, and reset',
    since,
    steps: [['click', '#field'], ['keys', 'a'], ...clicks('reset skip send'), ['keys', 'b'], ['press', 'Enter'], ['click', '#box'], ['press', 'Enter']],
    app: watching('change invalid submit reset focusin', (
      <div>
        <form id="form" onSubmit={stop}><input id="field" required /><input id="box" type="checkbox" /><button id="reset" type="reset">r</button><button id="skip" formNoValidate>s</button></form>
        <button id="send" form="form">send</button>
      </div>
    ), (event) => `${name(event.target)} ${name(event.submitter)}`),
  },

  'length-validation': {
    title: 'minlength applies only to what the user typed',
    since,
    steps: [['click', '#send'], ['click', '#field'], ['keys', 'b'], ['press', 'Enter']],
    app: watching('invalid submit', <form id="form" onSubmit={stop}><input id="field" minLength={5} defaultValue="a" /><button id="send">s</button></form>),
  },

  'modal-dialog': {
    title: 'A modal dialog takes the focus, closes on Escape or by its form, and gives the focus back',
    since,
    steps: [['click', '#open'], ...presses('Tab Escape Enter'), ['click', '#ok']],
    app: watching('focusin cancel close submit', (
      <div>
        <button id="open" onClick={() => byId('dialog').showModal()}>open</button>
        <dialog id="dialog"><form id="form" method="dialog"><input id="field" /><button id="ok" value="yes">ok</button></form></dialog>
      </div>
    ), ({ target }) => `${name(target)} ${byId('dialog').open} ${byId('dialog').returnValue}`),
  },

  'escape-in-search': {
    title: 'Escape empties a search field',
    since,
    steps: [['click', '#a'], ['keys', 'x'], ...presses('Escape Tab')],
    app: watching('beforeinput input change', <div><input id="a" type="search" /><input /></div>, valued),
  },

  'click-passes-through': {
    title: 'A part of a button that takes no pointer events lets the click through to the button',
    since,
    steps: clicks('icon'),
    app: watching('mousedown click', <button id="go"><span id="icon" style={{ pointerEvents: 'none' }}>go</span></button>),
  },

  'disabled-on-mousedown': {
    title: 'A button that its own mousedown disables is never clicked',
    since,
    steps: clicks('go'),
    app: watching('pointerup mouseup click focusin', <button id="go" onMouseDown={() => (byId('go').disabled = true)}>go</button>),
  },

  'pointer-capture': {
    title: 'A captured pointer is released and clicked on the element that took it',
    since,
    steps: clicks('thumb'),
    app: watching('gotpointercapture lostpointercapture pointerup mouseup click', <div id="track" onPointerDown={(event) => byId('track').setPointerCapture(event.pointerId)}><p id="thumb">thumb</p></div>, (event) => `${name(event.target)} ${byId('track').hasPointerCapture(1)}`),
  },

  'editable-text': {
    title: 'Keys in an editable element',
    since,
    steps: [['click', '#a'], ['keys', 'ab'], ['press', 'Backspace']],
    app: watching('focusin beforeinput input', <div id="a" contentEditable style={{ height: 20 }} />, (event) => `${event.target.textContent} ${event.inputType}`),
  },

  'scripted-value-and-change': {
    title: 'Whether leaving a field fires change, after a script has set its value',
    since,
    steps: [['click', '#a'], ['keys', 'x'], ...presses('Escape Tab y Escape Tab z Backspace Tab')],
    app: watching('change', (
      <div onKeyDown={({ key, target }) => key === 'Escape' && (target.value = target.dataset.next)}>
        <input id="a" data-next="" /><input id="b" data-next="other" /><input id="c" /><input />
      </div>
    ), valued),
  },

  'focus-by-script': {
    title: 'What focus() and select() accept',
    since,
    steps: clicks('go'),
    app({ log }) {
      function tryAll() {
        for (const id of ['inert', 'invisible', 'styled', 'folded', 'fenced', 'plain', 'editable']) {
          byId(id).focus();
          log(id, name(document.activeElement));
        }
        byId('text').select();
        log(name(document.activeElement), document.hasFocus());
      }
      return (
        <div>
          <button id="go" onClick={tryAll}>go</button><div inert><input id="inert" /></div><input id="invisible" style={{ visibility: 'hidden' }} />
          <style>{'.gone { display: none }'}</style><input id="styled" className="gone" /><details><input id="folded" /></details>
          <fieldset disabled><input id="fenced" /></fieldset><p id="plain" /><div id="editable" contentEditable /><input id="text" defaultValue="a" />
        </div>
      );
    },
  },

  'radio-arrows': {
    title: 'Arrows pass a disabled radio and wrap around, and a prevented click restores the group',
    since,
    steps: [['click', '#a'], ...presses('ArrowDown ArrowDown ArrowLeft'), ['click', '#x']],
    app: watching('click input change focusin', <div><input id="a" type="radio" name="r" /><input id="b" type="radio" name="r" disabled /><input id="c" type="radio" name="r" /><input id="x" type="checkbox" ref={(box) => box && (box.indeterminate = true)} /></div>, ({ target }) => `${name(target)} ${target.checked} ${target.indeterminate}`),
  },

  'number-text': {
    title: 'What a number field makes of signs, exponents and letters',
    since,
    steps: [['click', '#a'], ['keys', '-1.0x'], ...presses('Backspace Backspace e 2')],
    app: watching('input', <input id="a" type="number" />, ({ target }) => `${target.value} ${target.validity.badInput}`),
  },

  'select-on-focus': {
    title: 'A field that selects its text on focus, by mouse and by script',
    since,
    steps: [['click', '#a'], ['keys', 'x'], ['click', '#go'], ['keys', 'y'], ['click', '#fill'], ['keys', 'z']],
    app: watching('input', <div><input id="a" defaultValue="old" onFocus={({ target }) => target.select()} /><input id="b" defaultValue="old" /><textarea id="c" /><button id="go" onClick={() => byId('b').focus()}>go</button><button id="fill" onClick={() => { byId('c').value = 'new'; byId('c').focus(); }}>go</button></div>, valued),
  },

  'select-all-by-script': {
    title: 'select() and Tab in a field whose type has no selection API',
    since,
    steps: [['click', '#a'], ['keys', 'ab'], ['click', '#go'], ['keys', 'c'], ...presses('Tab Tab d')],
    app: watching('input', <div><input id="a" type="email" /><button id="go" onClick={() => byId('a').select()}>go</button><input id="b" type="email" defaultValue="old" /></div>, valued),
  },

  'type-changes': {
    title: 'Typing goes on when a password is revealed, and after a reset',
    since,
    steps: [['click', '#a'], ['keys', 'ab'], ['press', 'Escape'], ['keys', 'c'], ['press', 'F2'], ['keys', 'd'], ['press', 'Tab']],
    app: watching('input change', <form><input id="a" type="password" onKeyDown={({ key, target }) => { if (key === 'Escape') target.type = 'text'; if (key === 'F2') target.form.reset(); }} /><input /></form>, valued),
  },
};
