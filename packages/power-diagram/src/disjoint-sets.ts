/** Whole numbers in sets that can be joined. Each starts in a set of its own. */
export class DisjointSets {
  readonly #parents: number[] = [];

  /** The member that stands for the whole set. */
  find(member: number): number {
    const parents = this.#parents;
    while (parents.length <= member) parents.push(parents.length);
    for (; parents[member] !== member; member = parents[member]) parents[member] = parents[parents[member]];
    return member;
  }

  join(a: number, b: number): void {
    const root = this.find(b);
    this.#parents[this.find(a)] = root;
  }
}
