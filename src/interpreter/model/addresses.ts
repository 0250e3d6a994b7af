/** The fake addresses that `%p` and `tostring` show, unique within a machine. */
export class Addresses {
  private known: WeakMap<object, number> | undefined = undefined;
  /** The start and the spacing are arbitrary. */
  private last = 0x1000_0000;

  of(object: object): string {
    this.known ??= new WeakMap();
    let address = this.known.get(object);
    if (address === undefined) this.known.set(object, (address = this.last += 0x40));
    return `0x${address.toString(16).padStart(12, "0")}`;
  }
}
