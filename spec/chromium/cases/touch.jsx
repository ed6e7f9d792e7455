// A finger's tap.
import React from 'react';
import { fields, name, Script, watching } from '../watching.jsx';

const POINTER = 'pointerover pointerenter pointerdown pointermove gotpointercapture pointerup lostpointercapture pointerout pointerleave';
const TAP = `${POINTER} touchstart touchend mouseover mouseenter mouseout mouseleave mousemove mousedown focusin focusout mouseup click dblclick`;
const MAIN = 'pointerdown touchstart pointerup touchend mousedown focusin mouseup click';
const prevent = (type, options) => (node) => node?.addEventListener(type, (event) => event.preventDefault(), options);
const ROOMY = { display: 'block', margin: 40 };

export const cases = {
  'tap-order': {
    title: 'The events of a tap, of another on the next element, and of the mouse after them',
    steps: [['tap', '#a'], ['wait', 400], ['tap', '#b'], ['hover', '#a']],
    app: watching(TAP, [<button key="a" id="a" style={ROOMY}>a</button>, <input key="b" id="b" style={ROOMY} />], (event) => `${name(event.target)} ${name(event.relatedTarget)}`),
  },

  'tap-fields': {
    title: 'The fields of the events of two taps',
    steps: [['tap', '#go'], ['wait', 600], ['tap', '#go']],
    app: watching(TAP.replace(/ focusin focusout| \w+enter| \w+leave/g, ''), <button id="go">go</button>, (event) => ({
      class: event.constructor.name,
      ...fields('isTrusted', 'bubbles', 'cancelable', 'detail', 'button', 'buttons', 'which', 'pointerId', 'pointerType', 'isPrimary', 'pressure', 'shiftKey')(event),
      ...(event.touches && { lists: [event.touches.length, event.targetTouches.length, event.changedTouches.length], touch: [event.changedTouches.item(0).identifier, name(event.changedTouches[0].target), typeof event.changedTouches[0].clientX] }),
    })),
  },

  'tap-prevented': {
    title: 'What preventDefault on each event of a tap takes away',
    steps: ['pointerdown', 'touchstart', 'pointerup', 'touchend', 'mousedown', 'passive'].map((type) => ['tap', `#${type}`]),
    app: watching(MAIN, [
      ...['pointerdown', 'touchstart', 'pointerup', 'touchend', 'mousedown'].map((type) => <button key={type} id={type} style={ROOMY} ref={prevent(type)}>{type}</button>),
      <button key="passive" id="passive" style={ROOMY} ref={prevent('touchstart', { passive: true })}>passive</button>,
    ]),
  },

  'tap-prevented-by-react': {
    title: 'React cannot prevent touchstart, as its listener is passive. It can prevent touchend',
    steps: [['tap', '#start'], ['tap', '#end']],
    app({ log }) {
      const stop = (event) => { event.preventDefault(); log(event.type, event.nativeEvent.defaultPrevented, event.touches.length); };
      return <div onClick={(event) => log('click', name(event.target))}><button id="start" style={ROOMY} onTouchStart={stop}>start</button><button id="end" style={ROOMY} onTouchEnd={stop}>end</button></div>;
    },
  },

  'passive-by-default': {
    title: 'A touchstart listener on the window, the document or the body is passive unless it says otherwise',
    steps: [['tap', '#go'], ['resolve', 'insist'], ['wait', 500], ['tap', '#go']],
    app({ log, request }) {
      const stop = () => (event) => { event.preventDefault(); log(event.cancelable, event.defaultPrevented); };
      function listen() {
        for (const target of [window, document, document.documentElement, document.body]) target.addEventListener('touchstart', stop());
        request('insist').then(() => document.addEventListener('touchstart', stop(), { passive: false }));
      }
      return <Script run={listen}><button id="go" onClick={() => log('click')}>go</button></Script>;
    },
  },

  'tap-removed': {
    title: 'An element that goes in mid-tap still gets its touchend, and the click goes to what lies beneath',
    steps: ['pointerdown', 'touchstart', 'pointerup', 'touchend', 'mousedown'].map((type) => ['tap', `#${type}`]),
    app({ log }) {
      const types = ['pointerdown', 'touchstart', 'pointerup', 'touchend', 'mousedown'];
      function fill(box) {
        const button = box.appendChild(Object.assign(document.createElement('button'), { id: box.id.slice(3), textContent: 'x' }));
        for (const type of `${MAIN} pointerover pointerout gotpointercapture lostpointercapture`.split(' ')) box.addEventListener(type, (event) => log(type, name(event.target)), true);
        for (const type of ['touchstart', 'touchend']) button.addEventListener(type, () => button.isConnected || log(type, 'off the page'));
        button.addEventListener(button.id, () => button.remove());
      }
      return <div>{types.map((type) => <div key={type} id={`in-${type}`} style={{ height: 30, margin: 40 }} ref={(box) => void (box && fill(box))} />)}</div>;
    },
  },

  'tap-controls': {
    title: 'A tap on a checkbox, a label, a disabled button and plain text',
    steps: [['tap', '#box'], ['tap', '#label'], ['tap', '#off'], ['tap', '#text']],
    app: watching(`${MAIN} focusout change`, [
      <input key="box" id="box" type="checkbox" style={ROOMY} />,
      <label key="label" id="label" htmlFor="box" style={ROOMY}>label</label>,
      <button key="off" id="off" disabled style={ROOMY}>off</button>,
      <p key="text" id="text" style={ROOMY}>text</p>,
    ]),
  },

  'tap-toggles-twice': {
    title: 'A menu that toggles on touchend and on click renders between the two',
    since: 16,
    steps: [['tap', '#menu']],
    app({ log, rendered }) {
      function Menu() {
        rendered('Menu');
        const [open, setOpen] = React.useState(false);
        React.useEffect(() => log('effect', open), [open]);
        const toggle = (event) => { log(event.type, open); setOpen(!open); };
        return <button id="menu" onTouchEnd={toggle} onClick={toggle}>menu</button>;
      }
      return <Menu />;
    },
  },
};
