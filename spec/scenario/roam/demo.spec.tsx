import { roamDemo } from '../../../scenarios/demo/roam';
import { fileFrom } from '../../support';

fileFrom(19, () => {
  test('the demo app has one race, and its fix has none', async () => {
    const { findings } = await roamDemo();
    expect(findings).toMatchObject([{ verdict: 'race', diagnosis: { kind: 'double submit' } }]);
    expect(await roamDemo(true)).toMatchObject({ findings: [], reached: { writes: 1, pairsLeft: 0 } });
  });
});
