/** What `%p` and `tostring` show: for each object, a number that no other of its machine has. */
export class Addresses {
  private known: WeakMap<object, number> | undefined = undefined;
  private last = 0x1000_0000;

  of(object: object): string {
    this.known ??= new WeakMap();
    let address = this.known.get(object);
    if (address === undefined) this.known.set(object, (address = this.last += 0x40));
    return `0x${address.toString(16).padStart(12, "0")}`;
  }
}
