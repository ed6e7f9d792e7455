// CSS transitions and animations. Each lasts long enough to span the observation after the step that starts it.
import React from 'react';
import { name, Script } from '../watching.jsx';

const TYPES = 'transitionrun transitionstart transitionend transitioncancel animationstart animationiteration animationend animationcancel'.split(' ');
const setUp = (sim) => sim.transitions();
const [NEXT, REST] = [['resolve', 'next'], ['wait', 900]];
const FADE = 'p { transition: opacity 600ms linear } .out { opacity: 0 }';
const KEYFRAMES = '@keyframes in { from { opacity: 0 } } @keyframes out { to { opacity: 0 } }';

// Each NEXT runs the next action. `all` are the children of #stage.
const styled = (title, css, html, steps, actions, { describe = (event) => (/cancel/.test(event.type) ? '' : event.elapsedTime), sorted = true } = {}) => ({
  title,
  setUp,
  steps,
  app({ log, request }) {
    async function run() {
      const stage = document.getElementById('stage');
      // Among the elements and properties of one frame, Chromium's order is that of a hash table.
      const lines = [];
      const flush = () => lines.splice(0).sort(([a], [b]) => a.localeCompare(b)).forEach(([what, ...rest]) => log(what, ...rest));
      function note(event) {
        lines.push([`${name(event.target)} ${event.propertyName ?? event.animationName}`, event.type, describe(event)]);
        if (sorted) setTimeout(flush);
        else flush();
      }
      for (const type of TYPES) stage.addEventListener(type, note);
      const all = [...stage.children];
      for (const action of actions) await request('next').then(() => action({ all, p: all[0], stage, log }));
    }
    return <Script run={run}><style dangerouslySetInnerHTML={{ __html: css }} /><div id="stage" dangerouslySetInnerHTML={{ __html: html }} /></Script>;
  },
});
const ps = (ids) => ids.split(' ').map((id) => `<p id="${id}"></p>`).join('');
const setClass = (className) => ({ all }) => all.forEach((element) => { element.className = className; });
const fields = (event) => [event.constructor.name, event.isTrusted, event.bubbles, event.cancelable, event.elapsedTime.toFixed(3), event.pseudoElement];

export const cases = {
  'transition-fields': styled('The events of a transition, one with a delay and one with a negative delay', `${FADE} #waits { transition-delay: 0.7s; transition-duration: 0.1s } #early { transition-delay: -0.1s }`, ps('p waits early'), [NEXT, REST], [setClass('out')], { describe: fields }),

  'transition-frames': styled('A transition starts after a frame’s callbacks, or at a reflow, and is announced before those of the next', FADE, ps('a b'), [NEXT, NEXT], [0, 1].map((n) => ({ all, log }) => {
    all[n].className = 'out';
    if (n) void all[n].offsetHeight;
    requestAnimationFrame(() => { log('frame 1'); requestAnimationFrame(() => log('frame 2')); });
  }), { sorted: false }),

  'transition-reversed': styled('A reversed transition is cancelled, and goes back in less time', `${FADE} p { transition-duration: 3s }`, ps('p'), [NEXT, ['wait', 400], NEXT, ['wait', 1300]], [setClass('out'), setClass('')], { describe: (event) => event.elapsedTime < 2 }),
  'transition-retargeted': styled('A new end value starts anew, for the whole duration', `${FADE} .half { opacity: 0.5 }`, ps('p'), [NEXT, NEXT, REST], [setClass('out'), setClass('half')]),

  'transition-cut-short': styled('Hiding, removal, a move and the loss of the transition property', FADE, `${ps('hidden removed moved unset shorter reset')}<div id="parent">${ps('child')}</div>`, [NEXT, NEXT, REST], [
    ({ stage }) => stage.querySelectorAll('p').forEach((p) => { p.className = 'out'; }),
    ({ all: [hidden, removed, moved, unset, shorter, reset, parent], stage, log }) => {
      for (const type of TYPES) removed.addEventListener(type, () => log(type, 'off the page'));
      hidden.style.display = 'none';
      removed.remove();
      stage.append(moved);
      unset.style.transition = 'none';
      shorter.style.transitionDuration = '0s';
      reset.style.transition = 'initial';
      parent.hidden = true;
    },
  ]),

  'transition-needs-a-before': styled('A new or newly shown element has no transition, unless a reflow comes between', FADE, '<p id="shown" hidden></p>', [NEXT], [({ p, stage }) => {
    const reflows = { none() {}, offsetWidth: (it) => it.offsetWidth, scrollTop: (it) => it.scrollTop, box: (it) => it.getBoundingClientRect(), style: (it) => getComputedStyle(it).opacity, unread: (it) => getComputedStyle(it) };
    Object.assign(p, { hidden: false, className: 'out' });
    for (const [id, reflow] of Object.entries(reflows)) {
      const added = stage.appendChild(Object.assign(document.createElement('p'), { id }));
      reflow(added);
      added.className = 'out';
    }
  }]),

  'transition-undone': styled('A change that is undone before a frame sends nothing', FADE, ps('p'), [NEXT, NEXT, REST], [false, true].map((reflows) => ({ p }) => {
    p.className = 'out';
    if (reflows) void p.offsetHeight;
    p.className = '';
  })),

  'transition-properties': styled('Which changes have a transition, and under which names', `p { transition: all 600ms; width: 10px; top: 0 }
    #auto.on { height: 10px } #same.on { opacity: 1.0; top: 0px; transform: none } #keyword.on { position: relative; cursor: pointer; font-style: normal }
    #many.on { width: 20px; transform: translateX(5px); color: red; visibility: hidden } #box.on { padding: 0 4px; background: blue; border-radius: 2px }
    #listed { transition: margin 600ms, opacity 0s, width 600ms } #listed.on { margin-top: 1px; opacity: 0; color: red } #max.on { max-height: 5px }`, ps('auto same keyword many box listed max'), [NEXT], [setClass('on')]),

  'transition-cascade': styled('Specificity, !important, variables, media and inheritance', `#stage { --time: 0.6s } #a.on, #c.on { opacity: 0 } p { opacity: 1; transition: opacity var(--time), color var(--other, 600ms) }
    #b { opacity: 1 !important } @media print { #c { transition: none } } @media (prefers-reduced-motion: reduce) { p { transition: none !important } }
    #d { --shift: 1px; transform: translateX(var(--shift)); transition: transform 600ms } #d.on { --shift: 2px } div.on { color: red }`, `${ps('a b c d')}<div>${ps('e')}</div>`, [NEXT], [(given) => { setClass('on')(given); given.all[1].style.opacity = 0; }]),

  'transition-computed': styled('getComputedStyle gives the longhands, and stays up to date', `${KEYFRAMES} p { transition: opacity 600ms ease-in 1s, color .2s } .on { animation: 2s infinite in }`, ps('p'), [NEXT], [({ p, log }) => {
    const style = getComputedStyle(p);
    const show = () => log(style.transitionProperty, style.transitionDuration, style.getPropertyValue('transition-delay'), style.animationName, style.animationDuration, style.animationDelay, style.animationIterationCount);
    show();
    p.className = 'on';
    show();
  }]),

  'get-animations': styled('getAnimations lists what runs, with a promise of its end', FADE, ps('a b'), [NEXT, NEXT, REST], [
    (given) => {
      setClass('out')(given);
      for (const p of given.all) for (const it of p.getAnimations()) it.finished.then(() => given.log('finished', it.transitionProperty, it.playState, p.getAnimations().length), (error) => given.log(error.name, it.playState));
    },
    ({ p }) => { p.hidden = true; },
  ]),

  'transition-in-hidden-tab': styled('What happens to a transition while its tab is hidden', FADE, ps('a b'), [NEXT, ['hide'], NEXT, REST, ['show'], REST], [0, 1].map((n) => ({ all }) => { all[n].className = 'out'; })),

  'animation-fields': styled('The events of an animation, with rounds, with a delay, with no duration and with no keyframes', `${KEYFRAMES} #twice.on { animation: in 450ms 2 } #late.on { animation: out 100ms 600ms } #instant.on { animation-name: in } #unknown.on { animation: other 100ms }`, ps('twice late instant unknown'), [NEXT, REST], [setClass('on')], { describe: fields }),

  'animation-replaced': styled('An animation starts with its element, and is cancelled by another name, hiding and removal', `${KEYFRAMES} p { animation: in 600ms } .out { animation: out 800ms }`, '', [NEXT, NEXT, ['wait', 1000], NEXT], [
    ({ stage }) => { stage.innerHTML = ps('renamed hidden removed kept'); },
    ({ stage: { children: [renamed, hidden, removed, kept] }, log }) => {
      for (const type of TYPES) removed.addEventListener(type, () => log(type, 'off the page'));
      renamed.className = 'out';
      hidden.hidden = true;
      removed.remove();
      kept.style.color = 'red';
    },
    ({ stage }) => { stage.children[0].className = 'out other'; stage.children[1].hidden = false; stage.children[2].style.animation = 'none'; },
  ]),

  'animation-paused': styled('A paused animation waits', `${KEYFRAMES} .on { animation: in 600ms } .held { animation-play-state: paused }`, ps('p'), [NEXT, NEXT, REST, NEXT, REST], ['on', 'on held', 'on'].map(setClass)),

  'transition-in-react': {
    title: 'A panel that unmounts at onTransitionEnd and onAnimationEnd, which also hear of a child',
    setUp,
    steps: [['click', '#close'], REST],
    app({ log, rendered }) {
      class Panel extends React.Component {
        state = { open: true, ended: 0 };
        render() {
          rendered('Panel');
          const { open, ended } = this.state;
          const end = (event) => { log(event.type, name(event.target), event.propertyName || event.animationName); this.setState({ ended: ended + 1 }); };
          const panel = <p id="panel" style={{ opacity: open ? 1 : 0, transition: 'opacity 700ms' }} onTransitionEnd={end} onAnimationEnd={end}><b id="child" style={{ animation: open ? 'none' : 'out 500ms' }}>text</b></p>;
          return <div><style dangerouslySetInnerHTML={{ __html: KEYFRAMES }} /><button id="close" onClick={() => this.setState({ open: false })}>close</button>{ended < 2 && panel}</div>;
        }
      }
      return <Panel />;
    },
  },
};
