/** Senders that are known only by their number, and by what they ask for together. */
export interface Crowd {
  readonly senders: number;
  readonly offered: number;
}

/** The most that any one sender gets, when all that ask for less get what they ask (max-min fairness). */
export function fairShare(crowds: Crowd[], limit: number): number {
  let room = limit;
  let waiting = crowds.reduce((sum, { senders }) => sum + senders, 0);
  for (const { senders, offered } of crowds.sort((a, b) => a.offered / a.senders - b.offered / b.senders)) {
    if ((offered / senders) * waiting > room) return room / waiting;
    room -= offered;
    waiting -= senders;
  }
  return limit;
}

/** At most `most` of the items, in their order. Those left out are the first ones of the owners that have the most. */
export function thinned<Item>(items: readonly Item[], most: number, ownerOf: (item: Item) => unknown): Item[] {
  const counts = new Map<unknown, number>();
  for (const owner of items.map(ownerOf)) counts.set(owner, (counts.get(owner) ?? 0) + 1);
  const crowds = Array.from(counts.values(), (offered) => ({ senders: 1, offered }));
  const share = Math.max(1, fairShare(crowds, most));
  const isKept = (owner: unknown): boolean => {
    const left = counts.get(owner) ?? 0;
    counts.set(owner, left - 1);
    return left <= share;
  };
  return items.filter((item) => isKept(ownerOf(item))).slice(-most);
}
