import * as React from 'react';
import { screen } from 'react-interleave';

/** Shows whichever reply came last, unless `fixed`. A class, so that it runs on every target. */
export class Search extends React.Component {
  state = { query: '', result: '' };
  change = ({ target: { value: query } }) => {
    const { search, fixed, debounceMs } = this.props;
    const show = (result) => (!fixed || query === this.state.query) && this.setState({ result });
    const ask = () => search(query).then(show, () => show('failed'));
    this.setState({ query });
    clearTimeout(this.timer);
    if (debounceMs) this.timer = setTimeout(ask, debounceMs);
    else ask();
  };
  render() {
    return (
      <div>
        <input value={this.state.query} onChange={this.change} />
        <output>{this.state.result}</output>
      </div>
    );
  }
}

export const typeahead =
  (text, props = {}) =>
  async (sim) => {
    const search = sim.service('search', (query) => `${query} result`);
    await sim.render(<Search search={search} {...props} />);
    await sim.type(screen.getByRole('textbox'), text);
    await sim.settle();
    expect(screen.getByRole('status').textContent).toBe(`${text} result`);
  };

/** Asks `count` requests at once, and hands the order of their replies to `judge`. */
export const replies = (count, judge, options?) => async (sim) => {
  const load = sim.service('load', (number) => number, options);
  const order = [];
  for (let number = 1; number <= count; number++) load(number).then((value) => order.push(value));
  await sim.settle();
  judge(order);
};
