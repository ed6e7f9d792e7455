import { setImmediate } from 'node:timers';

// React's scheduler looks for this when it loads, and would otherwise wait for real timers.
globalThis.setImmediate = setImmediate;
const { createRoot } = require('react-dom/client');

const turn = () => new Promise(setImmediate);
const setValue = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set;

function fire(target, Kind, types, init) {
  for (const type of types) {
    target.dispatchEvent(new Kind(type, { bubbles: !/enter|leave/.test(type), cancelable: true, ...init }));
  }
}

function pathTo(element) {
  return element ? [...pathTo(element.parentElement), element] : [];
}

async function click(from, to) {
  for (const kind of from === to ? [] : ['pointer', 'mouse']) {
    const [before, after] = [pathTo(from), pathTo(to)];
    fire(from, MouseEvent, [`${kind}out`], { relatedTarget: to });
    for (const left of before.filter((it) => !after.includes(it)).reverse()) fire(left, MouseEvent, [`${kind}leave`]);
    fire(to, MouseEvent, [`${kind}over`], { relatedTarget: from });
    for (const entered of after.filter((it) => !before.includes(it))) fire(entered, MouseEvent, [`${kind}enter`]);
  }
  fire(to, MouseEvent, ['pointermove', 'mousemove', 'pointerdown', 'mousedown']);
  if (from !== to && from.value) fire(from, Event, ['change']);
  to.focus();
  fire(to, MouseEvent, ['pointerup', 'mouseup', 'click']);
  if (to.localName === 'input') fire(to, Event, ['selectionchange']);
  await turn();
}

async function press(field, key) {
  fire(field, KeyboardEvent, ['keydown', 'keypress'], { key });
  fire(field, InputEvent, ['beforeinput', 'textInput'], { data: key });
  setValue.call(field, field.value + key);
  fire(field, InputEvent, ['input'], { data: key });
  await turn();
  fire(field, Event, ['selectionchange']);
  fire(field, KeyboardEvent, ['keyup'], { key });
}

/** The same events, renders and queries with no harness: bare `dispatchEvent`, and each reply after its input. */
export async function play({ app, inputs, verify }, runs) {
  for (let run = 0; run < runs; run++) {
    const container = document.body.appendChild(document.createElement('div'));
    const root = createRoot(container);
    const replies = [];
    const answer = async () => {
      for (const reply of replies.splice(0)) reply();
      await turn();
      await turn();
    };
    root.render(
      app(
        (_, handler) =>
          (...args) =>
            new Promise((resolve) => replies.push(() => resolve(handler(...args)))),
      ),
    );
    await answer();
    let under = document.documentElement;
    for (const { find, text = '' } of inputs) {
      const element = find();
      await click(under, element);
      under = element;
      for (const key of text) await press(element, key).then(answer);
      if (!text) await answer();
    }
    verify();
    root.unmount();
    container.remove();
  }
  return { ok: true, runs };
}
