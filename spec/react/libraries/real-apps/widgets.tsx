import * as React from 'react';
import { explore, screen, simulate } from 'react-interleave';
import { loadPackages } from 'react-interleave/packages';
import { STRICT } from './support';

// The first render of MUI builds its styles, which is slow on a busy machine.
jest.setTimeout(30_000);

describe('libraries of widgets', () => {
  const load = loadPackages({
    '@emotion/react': '11.14.0',
    '@emotion/styled': '11.14.1',
    '@mui/material': '9.6.0',
    'radix-ui': '1.9.1',
  });
  const byText = (text) => () => screen.getByText(text);
  const focused = () => document.activeElement.textContent;

  describe('MUI', () => {
    const [Autocomplete, Button, Dialog, MenuItem, Select, TextField] =
      'Autocomplete Button Dialog MenuItem Select TextField'
        .split(' ')
        .map((name) => load(`@mui/material/${name}`).default);

    function Confirm({ save }) {
      const [open, setOpen] = React.useState(false);
      return (
        <>
          <Button onClick={() => setOpen(true)}>open</Button>
          <Dialog open={open} onClose={() => setOpen(false)}>
            <Button>cancel</Button>
            <Button onClick={() => save().then(() => setOpen(false))}>save</Button>
          </Dialog>
        </>
      );
    }

    test('a dialog keeps the focus, closes when it has saved, and gives the focus back', () =>
      explore(async (sim) => {
        await sim.render(<Confirm save={sim.service('save', () => {})} />);
        await sim.click(byText('open'));
        await sim.keyboard('{Tab}{Tab}{Tab}');
        expect(focused()).toBe('cancel');
        await sim.click(byText('save'));
        await sim.settle();
        expect([document.body.textContent, focused()]).toEqual(['open', 'open']);
      }, STRICT));

    test('a select and an autocomplete take a choice', () =>
      explore(async (sim) => {
        await sim.render(
          <>
            <Select defaultValue="s" onChange={(event) => sim.log(event.target.value)}>
              <MenuItem value="s">small</MenuItem>
              <MenuItem value="l">large</MenuItem>
            </Select>
            <Autocomplete
              options={['red', 'green']}
              onChange={(_, value) => sim.log(value)}
              renderInput={(props) => <TextField {...props} placeholder="colour" />}
            />
          </>,
        );
        await sim.click(byText('small'));
        await sim.click(byText('large'));
        await sim.settle();
        await sim.type(screen.getByPlaceholderText('colour'), 'g{ArrowDown}{Enter}');
        expect(sim.logs).toEqual(['l', 'green']);
      }, STRICT));
  });

  describe('Radix', () => {
    const { Dialog, DropdownMenu: Menu, Select } = load('radix-ui');

    test('a select takes a choice by mouse and by key', () =>
      simulate(async (sim) => {
        await sim.render(
          <Select.Root onValueChange={sim.log}>
            <Select.Trigger>
              <Select.Value placeholder="size" />
            </Select.Trigger>
            <Select.Portal>
              <Select.Content>
                <Select.Viewport>
                  {['small', 'large'].map((size) => (
                    <Select.Item key={size} value={size}>
                      <Select.ItemText>{size}</Select.ItemText>
                    </Select.Item>
                  ))}
                </Select.Viewport>
              </Select.Content>
            </Select.Portal>
          </Select.Root>,
        );
        await sim.click(byText('size'));
        await sim.click(byText('large'));
        await sim.settle();
        await sim.keyboard('{Enter}');
        await sim.settle();
        await sim.keyboard('{ArrowUp}');
        await sim.settle();
        await sim.keyboard('{Enter}');
        expect(sim.logs).toEqual(['large', 'small']);
      }, STRICT));

    test('a menu inside a dialog closes before the dialog does', () =>
      simulate(async (sim) => {
        await sim.render(
          <Dialog.Root>
            <Dialog.Trigger>open</Dialog.Trigger>
            <Dialog.Portal>
              <Dialog.Overlay />
              <Dialog.Content aria-describedby={undefined}>
                <Dialog.Title>title</Dialog.Title>
                <Menu.Root>
                  <Menu.Trigger>more</Menu.Trigger>
                  <Menu.Portal>
                    <Menu.Content>
                      <Menu.Item onSelect={() => sim.log('copied')}>copy</Menu.Item>
                    </Menu.Content>
                  </Menu.Portal>
                </Menu.Root>
              </Dialog.Content>
            </Dialog.Portal>
          </Dialog.Root>,
        );
        await sim.click(byText('open'));
        await sim.click(byText('more'));
        await sim.click(byText('copy'));
        await sim.settle();
        expect([sim.logs, focused()]).toEqual([['copied'], 'more']);
        await sim.keyboard('{Escape}');
        await sim.settle();
        expect([document.body.textContent, focused()]).toEqual(['open', 'open']);
      }, STRICT));
  });
});
