import { isScaffolding } from './identity';
import type { Mounted, Probe, SideTree } from './probe';

/** The probe on React's reconciler, together with the trees that no reconciler holds. */
export class CombinedProbe implements Probe {
  readonly sideTrees: SideTree[] = [];

  constructor(private readonly main: Probe) {}

  mounted(): Mounted[] {
    const all = [this.main, ...this.sideTrees].flatMap((tree) => tree.mounted());
    return all.filter(({ identity }) => !isScaffolding(identity));
  }

  text(): string {
    return [this.main, ...this.sideTrees].map((tree) => tree.text()).join('');
  }

  watchRenderer(load: (request: string) => unknown): void {
    this.main.watchRenderer(load);
  }

  hasWork(): boolean {
    return this.main.hasWork();
  }

  unmountRoots(): void {
    this.main.unmountRoots();
  }

  detach(): void {
    this.main.detach();
  }
}
