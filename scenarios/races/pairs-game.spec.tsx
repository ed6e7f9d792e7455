import { Component } from 'react';
import { screen, simulate } from 'react-interleave';

// A memory game, in which a wrong pair turns back after a delay.
const TURN_BACK_MS = 2000;
const CARDS = ['owl 1', 'fox 1', 'owl 2', 'fox 2'];
const isPair = (cards: string[]) => new Set(cards.map((card) => card.split(' ')[0])).size === 1;

interface Game {
  faceUp: string[];
  won: string[];
}

function Board({ onPick }: { onPick(card: string): void }) {
  return (
    <div>
      {CARDS.map((card) => (
        <button type="button" key={card} onClick={() => onPick(card)}>
          {card}
        </button>
      ))}
    </div>
  );
}

const cardButton = (name: string) => screen.getByRole('button', { name });

class Pairs extends Component<object, Game> {
  override state: Game = { faceUp: [], won: [] };

  pick(card: string) {
    const { faceUp, won } = this.state;
    const both = [...faceUp, card];
    if (faceUp.length !== 1) this.setState({ faceUp: [card] });
    else if (isPair(both)) this.setState({ faceUp: [], won: [...won, ...both] });
    else this.showWrongPair(both);
  }

  showWrongPair(faceUp: string[]) {
    this.setState({ faceUp });
    setTimeout(() => this.turnBack(), TURN_BACK_MS);
  }

  turnBack() {
    this.setState({ faceUp: [] });
  }

  override render() {
    return <Board onPick={(card) => this.pick(card)} />;
  }
}

// Nothing ties the timer to the pair that it was started for, so it clears whatever is face up by then.
test('pairs-game: the timer that turns a wrong pair back also wipes a card picked meanwhile', () =>
  simulate(async (sim) => {
    await sim.render(<Pairs />);
    await sim.click(cardButton('owl 1'));
    await sim.click(cardButton('fox 1'));
    await sim.click(cardButton('fox 2'));
    expect(sim.state(Pairs)).toEqual({ faceUp: ['fox 2'], won: [] });

    await sim.advance(TURN_BACK_MS);
    expect(sim.state(Pairs)).toEqual({ faceUp: [], won: [] });
    expect(sim.renders(Pairs)).toBe(5);
    expect(sim.warnings).toEqual([]);
  }));

// An instance field changes at once and renders nothing, which suits a lock.
test('pairs-game-locked: a flag on the instance ignores picks until the timer has fired', () =>
  simulate(async (sim) => {
    class LockedPairs extends Pairs {
      locked = false;

      override pick(card: string) {
        if (this.locked) sim.log('ignored', card);
        else super.pick(card);
      }

      override showWrongPair(faceUp: string[]) {
        this.locked = true;
        super.showWrongPair(faceUp);
      }

      override turnBack() {
        this.locked = false;
        super.turnBack();
      }
    }
    await sim.render(<LockedPairs />);
    await sim.click(cardButton('owl 1'));
    await sim.click(cardButton('fox 1'));
    await sim.click(cardButton('fox 2'));
    expect(sim.logs).toEqual(['ignored fox 2']);
    expect(sim.state(LockedPairs)).toEqual({ faceUp: ['owl 1', 'fox 1'], won: [] });
    expect(sim.renders(LockedPairs)).toBe(3);

    await sim.advance(TURN_BACK_MS);
    await sim.click(cardButton('owl 1'));
    await sim.click(cardButton('owl 2'));
    expect(sim.state(LockedPairs)).toEqual({ faceUp: [], won: ['owl 1', 'owl 2'] });
    expect(sim.renders(LockedPairs)).toBe(6);
    expect(sim.warnings).toEqual([]);
  }));

// componentDidUpdate runs once for each commit, so it can own a timer, which an updater cannot.
test('pairs-game-fixed: a new pick cancels the timer, which componentDidUpdate starts', () =>
  simulate(async (sim) => {
    class CancellingPairs extends Component<object, Game> {
      override state: Game = { faceUp: [], won: [] };
      timer: number | undefined;

      pick = (card: string) => {
        clearTimeout(this.timer);
        this.setState(({ faceUp }) => ({ faceUp: faceUp.length === 1 ? [...faceUp, card] : [card] }));
      };

      override componentDidUpdate(_props: object, previous: Game) {
        const { faceUp } = this.state;
        if (faceUp.length < 2 || faceUp === previous.faceUp) return;
        if (isPair(faceUp)) this.setState(({ won }) => ({ faceUp: [], won: [...won, ...faceUp] }));
        else this.timer = window.setTimeout(() => this.setState({ faceUp: [] }), TURN_BACK_MS);
      }

      override render() {
        return <Board onPick={this.pick} />;
      }
    }
    await sim.render(<CancellingPairs />);
    await sim.click(cardButton('owl 1'));
    await sim.click(cardButton('fox 1'));
    await sim.click(cardButton('fox 2'));
    await sim.advance(TURN_BACK_MS);
    expect(sim.state(CancellingPairs)).toEqual({ faceUp: ['fox 2'], won: [] });

    // A wrong pair that is left alone still turns back.
    await sim.click(cardButton('owl 1'));
    await sim.advance(TURN_BACK_MS);
    expect(sim.state(CancellingPairs)).toEqual({ faceUp: [], won: [] });
    expect(sim.renders(CancellingPairs)).toBe(6);

    // A match takes two renders: one to show the card, and one to win the pair.
    await sim.click(cardButton('owl 1'));
    await sim.click(cardButton('owl 2'));
    expect(sim.state(CancellingPairs)).toEqual({ faceUp: [], won: ['owl 1', 'owl 2'] });
    expect(sim.renders(CancellingPairs)).toBe(9);
    expect(sim.warnings).toEqual([]);
  }));
