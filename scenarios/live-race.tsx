import { type ChangeEvent, Component } from 'react';
import { check, type Result, screen } from 'react-interleave';

/** Shows whichever reply comes last. A class, so that it plays on every target. */
class Search extends Component<{ search(query: string): Promise<string> }, { result: string }> {
  override state = { result: '' };

  change = async ({ target }: ChangeEvent<HTMLInputElement>) =>
    this.setState({ result: await this.props.search(target.value) });

  override render() {
    return (
      <div>
        <input aria-label="Search" onChange={this.change} />
        <output>{this.state.result}</output>
      </div>
    );
  }
}

export const PREMISE =
  'A search box, and a script that names no order: type "ab", settle, expect the results for "ab".';

/** What the catalogue ends with. */
export function findRace(): Promise<Result> {
  return check(async (sim) => {
    await sim.render(<Search search={sim.service('search', (query: string) => `results for ${query}`)} />);
    await sim.type(screen.getByRole('textbox'), 'ab');
    await sim.settle();
    expect(screen.getByRole('status').textContent).toBe('results for ab');
  });
}
