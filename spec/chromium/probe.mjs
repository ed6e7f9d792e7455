// Runs in the page: makes the app of a case, and notes what it does.
export function start(idOrPlan) {
  const seen = { log: [], renders: {}, warnings: 0, errors: [] };
  const pending = [];
  const far = '.far { position: fixed; left: 700px; top: 2000px; width: 9px; height: 9px }';
  const sheet = document.head.appendChild(Object.assign(document.createElement('style'), { textContent: far }));
  console.error = (format) => {
    if (!/ReactDOM.render is no longer supported|unmountComponentAtNode is deprecated/.test(format)) seen.warnings++;
  };
  addEventListener('error', (event) => seen.errors.push(event.error?.message ?? event.message));
  addEventListener('unhandledrejection', (event) => seen.errors.push(event.reason?.message));
  const { app, hydrate, atRest } = typeof idOrPlan === 'string' ? window.cases[idOrPlan] : window.caseOf(idOrPlan);
  const element = app({
    log: (...values) =>
      void seen.log.push(values.map((v) => (typeof v === 'string' ? v : String(JSON.stringify(v)))).join(' ')),
    rendered: (name) => void (seen.renders[name] = (seen.renders[name] ?? 0) + 1),
    request: (name) => new Promise((resolve, reject) => pending.push({ name, resolve, reject })),
  });
  const root = document.getElementById('root');
  const inOwnTask = (action) =>
    new Promise((done) =>
      setTimeout(() => {
        done();
        action();
      }),
    );
  async function pause(ms) {
    // A hidden tab has no frames.
    if (!document.hidden) await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
    await new Promise((done) => setTimeout(done, ms));
  }
  async function rest() {
    const isBusy = () =>
      window.hasTimers() ||
      [...document.images].some(({ complete }) => !complete) ||
      (!document.hidden && document.getAnimations().length > 0);
    for (let before, rounds = 0; rounds < 500 && (before !== JSON.stringify(seen) || isBusy()); rounds++) {
      before = isBusy() ? undefined : JSON.stringify(seen);
      // Frames cost more than timers.
      await (before ? pause(document.hidden ? 20 : 4) : new Promise((done) => setTimeout(done, 30)));
    }
  }
  let unmount;
  window.probe = {
    mount: () =>
      inOwnTask(() => {
        if (hydrate) root.innerHTML = hydrate === true ? window.renderToString(element) : hydrate;
        unmount = window.mount(element, root, Boolean(hydrate));
      }),
    unmount: () => inOwnTask(() => unmount()),
    /** Leaves the page as it was loaded. True if the tab is hidden. */
    clear() {
      unmount();
      root.replaceWith(root.cloneNode());
      sheet.remove();
      document.adoptedStyleSheets = [];
      history.replaceState(null, '', '/');
      return document.hidden;
    },
    settle: (how, name, value) => {
      const index = pending.findIndex((request) => request.name === name);
      if (index < 0) throw new Error(`no pending request named ${name}`);
      const [request] = pending.splice(index, 1);
      return inOwnTask(() => request[how](how === 'reject' ? new Error(value ?? name) : value));
    },
    observe: async (quietMs) => {
      await (atRest ? rest() : pause(quietMs));
      const observation = { text: root.textContent, log: seen.log.splice(0), renders: { ...seen.renders } };
      if (seen.warnings) observation.warned = true;
      if (seen.errors.length) observation.errors = [...new Set(seen.errors.splice(0))];
      seen.warnings = 0;
      return observation;
    },
  };
}
