// The catalogue's races with the rest of the browser, found from scripts that name no order.
import { lazy, Suspense } from 'react';
import { check, screen, simulate, target } from 'react-interleave';
import { Avatar, Composer, Draft, Feed, Like, Pages, Panel, sizeOf, Viewer } from '../../../../scenarios/browser/apps';
import { from } from '../../../support';
import { shown } from './script';

const AsyncFunction = (async () => {}).constructor;
const button = (name?) => () => screen.getByRole('button', { name });

/** `verify` must fail by finding `wrong`, in a report that says `told`, and the script must give the same run. */
function race(name, { mount, play = async (_) => {}, verify, wrong, told }) {
  const scenario = (fixed) => async (sim) => {
    await mount(sim, fixed);
    await play(sim);
    await sim.settle();
    verify();
  };
  test(`${name}: it is found, its script and its token repeat it, and its fix passes`, async () => {
    const { failure } = await check(scenario(false));
    expect(failure.error.matcherResult.actual).toBe(wrong);
    expect(failure.report).toMatch(told);
    const pasted = new AsyncFunction('sim', 'screen', failure.script);
    const trace = await simulate((sim) => mount(sim, false).then(() => pasted(sim, screen)), failure.scriptOptions);
    expect({ script: failure.script, moves: trace.moves }).toEqual({
      script: failure.script,
      moves: failure.trace.moves,
    });
    expect((await check(scenario(false), { replay: failure.token })).failure.trace).toEqual(failure.trace);
    expect((await check(scenario(true), { maxRuns: 40 })).failure?.report).toBeUndefined();
  });
}

test('a report names the tap and the key of an input method', async () => {
  const { failure } = await check(async (sim) => {
    await sim.render(<input aria-label="Name" />);
    await sim.tap(screen.getByRole('textbox'));
    await sim.compose(screen.getByRole('textbox'), ['ni']);
    throw new Error('planted');
  });
  expect(failure.report).toMatch(/tap "Name".*compose "ni".*confirm with Enter/s);
});

from(16, () => {
  race('the earlier image loads last', {
    mount(sim, fixed) {
      sim.images(sizeOf);
      return sim.render(<Viewer fixed={fixed} />);
    },
    play: (sim) => sim.click(button('Next')),
    verify: () => expect(shown()).toBe('900'),
    wrong: '100',
    told: /large\.png#1 loaded before \/small\.png#1/,
  });

  race('a panel is reopened while it fades out', {
    mount(sim, fixed) {
      sim.transitions();
      return sim.render(<Panel fixed={fixed} />);
    },
    async play(sim) {
      await sim.click(button('Close'));
      await sim.advance(100);
      await sim.click(button('Open'));
    },
    verify: () => expect(shown()).toBe('there'),
    wrong: 'gone',
    told: /the user clicked "Open" before the transitionend of <p> came/,
  });

  race('the end of a list comes into view twice', {
    mount: (sim, fixed) => sim.render(<Feed fixed={fixed} load={sim.service('load', (page) => `page ${page}`)} />),
    async play(sim) {
      for (const visible of [false, true]) {
        await sim.inView(() => visible);
        await sim.advance(40);
      }
    },
    verify: () => expect(shown()).toBe([...new Set(shown().split(','))].join()),
    wrong: 'page 1,page 1',
    told: /the user scrolled before load#1/,
  });

  race('a reply comes between the touch and the click', {
    mount: (sim, fixed) => sim.render(<Like fixed={fixed} load={sim.service('save', () => 'saved')} />),
    play: (sim) => sim.tap(button()),
    verify: () => expect(shown()).toBe('1'),
    wrong: '2',
    told: /sim\.tap\(.*hold: true/,
  });

  race('the Enter that confirms a composition sends the message', {
    mount: (sim, fixed) => sim.render(<Composer fixed={fixed} />),
    play: (sim) => sim.compose(screen.getByRole('textbox'), ['に', 'にほ', '日本']),
    verify: () => expect([shown(), screen.getByRole('textbox').value].join()).toBe('0 sent,日本'),
    wrong: '1 sent,日本',
    told: /confirm with Enter/,
  });

  race('a refresh on return undoes an edit', {
    mount: (sim, fixed) => sim.render(<Draft fixed={fixed} load={sim.service('load', () => 'saved')} />),
    async play(sim) {
      await sim.hide();
      await sim.show();
      await sim.click(button('Edit'));
    },
    verify: () => expect(shown()).toBe('edited'),
    wrong: 'saved',
    told: /show the tab/,
  });

  race('the back button overtakes a reply', {
    mount: (sim, fixed) => sim.render(<Pages fixed={fixed} load={sim.service('load', (path) => `page ${path}`)} />),
    async play(sim) {
      await sim.click(button('Next'));
      await sim.back();
    },
    verify: () => expect(shown()).toBe('page /'),
    wrong: 'page /next',
    told: /go back/,
  });
});

if (target.concurrent) {
  race('an image loads before hydration', {
    mount(sim, fixed) {
      sim.images(sizeOf);
      const Late = lazy(sim.service('code', () => ({ default: Avatar })));
      const hydrate = '<!--$--><div><img alt="" src="/small.png"/><output>spinner</output></div><!--/$-->';
      return sim.render(
        <Suspense>
          <Late fixed={fixed} />
        </Suspense>,
        { hydrate },
      );
    },
    verify: () => expect(shown()).toBe('loaded'),
    wrong: 'spinner',
    told: /small\.png#1 loaded/,
  });
}
