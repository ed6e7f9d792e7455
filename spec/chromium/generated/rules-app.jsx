// An app with a button, a field, a panel, an image and the end of a list, which follows the rules of a plan.
import React from 'react';

/** Rules may set one another off, so an app follows only this many. */
const MAX_ACTS = 12;
const CSS = `#go, #field { display: block; width: 200px; height: 40px; margin: 30px }
  .panel { transition: opacity 60ms linear } .faded { opacity: 0 } .spin { animation: spin 140ms } @keyframes spin { to { rotate: 1turn } }`;
const IMAGES = ['30x20', '50x40', 'lost'];
const START = { count: 0, text: '', faded: false, mounted: true, spin: false, src: -1, disabled: false, made: 0 };

export function rulesApp(rules, replies, { log, rendered }) {
  const byId = (id) => document.getElementById(id);
  const salt = Math.random();
  let acts = 0;
  let timers = 0;
  let observer;
  window.hasTimers = () => timers > 0;
  const life = new AbortController();
  const counted = (schedule) => (act) => {
    timers++;
    schedule(() => {
      timers--;
      act();
    });
  };
  const WHEN = {
    now: (act) => act(),
    microtask: (act) => Promise.resolve().then(act),
    timeout: counted((act) => setTimeout(act)),
    timer: counted((act) => setTimeout(act, 250)),
    frame: (act) => requestAnimationFrame(act),
    reply: (act) => replies.push(act),
    transition: (act) => React.startTransition(act),
  };

  return function App() {
    rendered('App');
    const [state, setState] = React.useState(START);
    const change = (update) => () => setState((now) => ({ ...now, ...update(now) }));
    const ACT = {
      count: change(() => ({ count: state.count + 1 })),
      add: change(({ count }) => ({ count: count + 1 })),
      fade: change(({ faded }) => ({ faded: !faded })),
      mount: change(({ mounted }) => ({ mounted: !mounted })),
      spin: change(({ spin }) => ({ spin: !spin })),
      src: change(({ src }) => ({ src: (src + 1) % IMAGES.length })),
      clear: change(() => ({ text: '' })),
      shout: change(({ text }) => ({ text: text.toUpperCase() })),
      disable: change(({ disabled }) => ({ disabled: !disabled })),
      remake: change(({ made }) => ({ made: made + 1 })),
      push: () => history.pushState(null, '', `/${acts}`),
      focus: () => byId('field').focus(),
      reflow: () => document.body.offsetHeight,
      observe() {
        observer?.unobserve(byId('end'));
        observer?.observe(byId('end'));
      },
      prevent: (event) => event?.preventDefault(),
    };

    function happen(name, event, detail = '') {
      const own = life.signal.aborted ? [] : rules.filter(({ on }) => on === name);
      if (own.length > 0) log(name, detail, byId('state').textContent);
      for (const { when, act } of own) {
        if (acts++ >= MAX_ACTS) return;
        WHEN[when](() => {
          if (when !== 'now') log(when, act, byId('state').textContent);
          ACT[act](event);
        });
      }
    }
    const latest = React.useRef();
    React.useLayoutEffect(() => void (latest.current = happen));
    const on = (name, detail) => (event) => latest.current(name, event, detail?.(event));

    React.useLayoutEffect(() => void (state.count > 0 && happen('layout')), [state.count]);
    React.useEffect(() => void (state.count > 0 && happen('effect')), [state.count]);
    React.useLayoutEffect(() => () => life.abort(), []);
    React.useEffect(() => {
      const { signal } = life;
      history.pushState(null, '', '/start');
      addEventListener(
        'popstate',
        on('popstate', () => location.pathname),
        { signal },
      );
      document.addEventListener(
        'visibilitychange',
        on('visibilitychange', () => document.visibilityState),
        { signal },
      );
      document.addEventListener('transitionrun', on('transitionrun'), { signal });
      byId('box').addEventListener(
        'click',
        on('nativeclick', ({ target }) => target.id),
      );
      observer = new IntersectionObserver((entries) =>
        latest.current(
          'intersect',
          undefined,
          entries.map((it) => it.isIntersecting),
        ),
      );
      observer.observe(byId('end'));
      return () => observer.disconnect();
    }, []);

    function edit(event) {
      const text = event.target.value;
      change(() => ({ text }))();
      happen('change', event, text);
    }
    const className = `panel${state.faded ? ' faded' : ''}`;
    return (
      <div>
        <style dangerouslySetInnerHTML={{ __html: CSS }} />
        <div id="box">
          <button
            id="go"
            key={state.made}
            disabled={state.disabled}
            onClick={on('click')}
            onMouseDown={on('mousedown')}
            onPointerDown={on('pointerdown')}
            onTouchStart={on('touchstart')}
            onTouchEnd={on('touchend')}
          />
        </div>
        <input
          id="field"
          value={state.text}
          onChange={edit}
          onKeyDown={on('keydown', ({ nativeEvent }) => nativeEvent.isComposing)}
          onFocus={on('focus')}
          onBlur={on('blur')}
          onCompositionStart={on('compositionstart')}
          onCompositionEnd={on('compositionend', ({ data }) => data)}
        />
        <p id="state">
          {Object.values(state)
            .map((value) => (typeof value === 'boolean' ? Number(value) : value))
            .join()}
        </p>
        {state.mounted && (
          <p className={className} onTransitionEnd={on('transitionend')}>
            ·
          </p>
        )}
        <p
          className={state.spin ? 'spin' : ''}
          onAnimationStart={on('animationstart')}
          onAnimationEnd={on('animationend')}
        >
          ·
        </p>
        {state.src >= 0 && (
          <img
            alt=""
            src={`/${IMAGES[state.src]}.png?now=${salt}`}
            onLoad={on('load', ({ target }) => target.naturalWidth)}
            onError={on('error')}
          />
        )}
        <p id="end" className="far" />
      </div>
    );
  };
}
