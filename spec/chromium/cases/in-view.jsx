// IntersectionObserver. The step ['inView', selector] brings those of the `.far` elements that match into view.
import React from 'react';
import { name, Script } from '../watching.jsx';

const setUp = (sim) => sim.inView((element) => !element.matches('.far'));
const byId = (id) => document.getElementById(id);
const MARKS = ['a', 'b'].map((id) => <p key={id} id={id} className="far" />);
const describe = (entries) => entries.map((entry) => `${name(entry.target)} ${entry.isIntersecting} ${entry.intersectionRatio}`);

export const cases = {
  'in-view-changes': {
    title: 'An observer hears of each target at first, and then only of changes',
    setUp,
    steps: [['inView', '#b'], ['inView', '#b'], ['inView', '#a'], ['inView', 'none']],
    app({ log }) {
      function observe() {
        for (let count = 0; count < 2; count++) {
          const observer = new IntersectionObserver((entries) => { log(describe(entries)); Promise.resolve().then(() => log('microtask')); });
          for (const target of ['b', 'a']) observer.observe(byId(target));
        }
      }
      return <Script run={observe}>{MARKS}</Script>;
    },
  },

  'in-view-removed': {
    title: 'A target that is hidden or removed leaves the view, and one that is observed anew is told of again',
    setUp,
    steps: [['inView', '.far'], ...Array(7).fill(['resolve', 'next']), ['inView', 'none']],
    app({ log, request }) {
      async function run() {
        const [a, b] = [byId('a'), byId('b')];
        const observer = new IntersectionObserver((entries) => log(describe(entries)));
        const actions = [
          () => { a.hidden = true; }, () => { a.hidden = false; }, () => a.remove(), () => b.before(a),
          () => observer.observe(b), () => { observer.unobserve(b); observer.observe(b); }, () => observer.unobserve(a),
        ];
        for (const target of [a, b]) observer.observe(target);
        for (const action of actions) await request('next').then(action);
      }
      return <Script run={run}>{MARKS}</Script>;
    },
  },

  'in-view-options': {
    title: 'An observer tells of its options',
    setUp,
    steps: [],
    app({ log }) {
      const show = (options) => { const { root, rootMargin, thresholds } = new IntersectionObserver(() => {}, options); log(name(root), rootMargin, thresholds); };
      return <Script run={() => [undefined, { rootMargin: '10px 5%', threshold: [1, 0.5], root: document.body }, { threshold: 1 }].forEach(show)} />;
    },
  },

  'in-view-feed': {
    title: 'A feed that observes anew after each page goes on loading while its end is in view',
    since: 16,
    setUp,
    steps: [['inView', '#end'], ['resolve', 'page'], ['inView', 'none'], ['resolve', 'page'], ['inView', '#end']],
    app({ log, rendered, request }) {
      function Feed() {
        rendered('Feed');
        const [pages, setPages] = React.useState(0);
        React.useEffect(() => {
          const observer = new IntersectionObserver(([{ isIntersecting }]) => { log(pages, isIntersecting); if (isIntersecting) request('page').then(() => setPages(pages + 1)); });
          observer.observe(byId('end'));
          return () => observer.disconnect();
        }, [pages]);
        return <div>{pages}<p id="end" className="far" /></div>;
      }
      return <Feed />;
    },
  },
};
