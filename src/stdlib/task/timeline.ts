interface Entry<Item> {
  item: Item;
  time: number;
  /** Breaks a tie in favour of what was added first. */
  order: number;
}

/** A binary heap of items by time, any of which can be removed. */
export class Timeline<Item> {
  private readonly heap: Entry<Item>[] = [];
  private readonly positions = new Map<Item, number>();
  private added = 0;

  firstTime(): number | undefined {
    return this.heap.at(0)?.time;
  }

  takeUntil(time: number): Item[] {
    const items: Item[] = [];
    for (let next = this.heap.at(0); next && next.time <= time; next = this.heap.at(0)) {
      items.push(next.item);
      this.remove(next.item);
    }
    return items;
  }

  add(item: Item, time: number): void {
    this.settle({ item, time, order: this.added++ }, this.heap.length);
  }

  remove(item: Item): void {
    const position = this.positions.get(item);
    if (position === undefined) return;
    this.positions.delete(item);
    const last = this.heap.pop()!;
    if (position < this.heap.length) this.settle(last, position);
  }

  /** Sifts `entry` up or down from the vacant `position`. */
  private settle(entry: Entry<Item>, position: number): void {
    const { heap } = this;
    const fillFrom = (other: number) => {
      this.put(heap[other], position);
      position = other;
    };
    while (position > 0 && precedes(entry, heap[(position - 1) >> 1]))
      fillFrom((position - 1) >> 1);
    for (let child = 2 * position + 1; child < heap.length; child = 2 * position + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], entry)) break;
      fillFrom(child);
    }
    this.put(entry, position);
  }

  private put(entry: Entry<Item>, position: number): void {
    this.heap[position] = entry;
    this.positions.set(entry.item, position);
  }
}

function precedes<Item>(a: Entry<Item>, b: Entry<Item>): boolean {
  return a.time === b.time ? a.order < b.order : a.time < b.time;
}
