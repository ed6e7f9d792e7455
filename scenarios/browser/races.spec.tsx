import { type ComponentType, lazy, Suspense } from 'react';
import { type Sim, screen, simulate } from 'react-interleave';
import { testWith } from '../support';
import { Avatar, Composer, Draft, Feed, Like, Pages, Panel, type Props, sizeOf, Viewer } from './apps';

const button = (name?: string) => screen.getByRole('button', { name });

interface Race {
  play(sim: Sim, fixed: boolean): Promise<unknown>;
  /** What the page ends with, without the fix and with it. */
  shows: [string, string];
  fix: string;
}

/** Two scenarios with one script: the bug, and its fix. */
function race(title: string, { play, shows, fix }: Race, test = testWith.hooks) {
  for (const fixed of [false, true]) {
    test(fixed ? `${title.split(':')[0]}-fixed: ${fix}` : title, () =>
      simulate(async (sim) => {
        await play(sim, fixed);
        await sim.settle();
        expect(screen.getByRole('status').textContent).toBe(shows[Number(fixed)]);
        expect(sim.warnings).toEqual([]);
      }),
    );
  }
}

// An `Image` that nobody holds still loads, and still calls its handler.
race('earlier-image-loads-last: the size of an earlier image replaces that of the one on show', {
  async play(sim, fixed) {
    sim.images(sizeOf);
    await sim.render(<Viewer fixed={fixed} />);
    await sim.click(button('Next'));
    await sim.resolve('/large.png');
  },
  shows: ['100', '900'],
  fix: "the effect's cleanup takes the handler away",
});

// The way back is a transition too, and ends with the same event.
race('reopened-while-fading: a panel that is reopened while it fades out vanishes', {
  async play(sim, fixed) {
    sim.transitions();
    await sim.render(<Panel fixed={fixed} />);
    await sim.click(button('Close'));
    await sim.advance(100);
    await sim.click(button('Open'));
  },
  shows: ['gone', 'there'],
  fix: 'reopening calls off the removal',
});

// The observer tells of each return into view, and the page's number moves on only with the reply.
race('list-end-seen-twice: a feed whose end comes into view twice loads one page twice', {
  async play(sim, fixed) {
    await sim.inView(() => false);
    await sim.render(<Feed fixed={fixed} load={sim.service('load', (page: number) => `page ${page}`)} />);
    for (const visible of [true, false, true]) {
      await sim.inView(() => visible);
      await sim.frame();
    }
  },
  shows: ['page 1,page 1', 'page 1'],
  fix: 'the feed asks for nothing while a page is on its way',
});

// A tap is a touch and then a click, and a quick reply fits between the two.
race('tap-counts-twice: a button that answers both touch and click counts one tap twice', {
  async play(sim, fixed) {
    await sim.render(<Like fixed={fixed} load={sim.service('save', () => 'saved')} />);
    await sim.tap(button(), { hold: true });
    await sim.settle();
    await sim.release();
  },
  shows: ['2', '1'],
  fix: 'the button answers the click alone',
});

// The page sees the input method's Enter as any other, but for `isComposing`.
race('enter-confirms-and-sends: the Enter that confirms a composition sends the message', {
  async play(sim, fixed) {
    await sim.render(<Composer fixed={fixed} />);
    await sim.compose(screen.getByRole('textbox'), ['に', 'にほ', '日本']);
  },
  shows: ['1 sent', '0 sent'],
  fix: 'the handler looks at isComposing',
});

// The draft was untouched when the request left, and is not when the reply comes.
race('refresh-on-return: a refresh that starts when the tab comes back undoes an edit', {
  async play(sim, fixed) {
    await sim.render(<Draft fixed={fixed} load={sim.service('load', () => 'saved')} />);
    await sim.hide();
    await sim.show();
    await sim.click(button('Edit'));
  },
  shows: ['saved', 'edited'],
  fix: 'the refresh looks for an edit after its reply too',
});

// The back button does not stop a request that the page has made.
race('back-before-the-reply: the page that the user has left by the back button replaces the one returned to', {
  async play(sim, fixed) {
    await sim.render(<Pages fixed={fixed} load={sim.service('load', (path: string) => `page ${path}`)} />);
    await sim.click(button('Next'));
    await sim.back();
    await sim.resolve('load#2');
  },
  shows: ['page /next', 'page /'],
  fix: 'a reply counts only if the location is still its own',
});

// The browser loads the images of the server's markup at once. React listens only when their code has come.
race(
  'loaded-before-hydration: an image that loads before hydration leaves its spinner',
  {
    async play(sim, fixed) {
      sim.images(sizeOf);
      const Late = lazy(() => sim.request<{ default: ComponentType<Props> }>('code'));
      const hydrate = '<!--$--><div><img alt="" src="/small.png"/><output>spinner</output></div><!--/$-->';
      await sim.render(
        <Suspense>
          <Late fixed={fixed} />
        </Suspense>,
        { hydrate },
      );
      await sim.resolve('/small.png');
      await sim.resolve('code', { default: Avatar });
    },
    shows: ['spinner', 'loaded'],
    fix: 'an effect asks whether the image is complete',
  },
  testWith.concurrentRoot,
);
