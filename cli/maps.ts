/** The entry for `key`, which is made if there is none, unless the table already has `most`. */
export function entryOf<Key, Value>(table: Map<Key, Value>, key: Key, make: () => NoInfer<Value>): Value;
export function entryOf<Key, Value>(
  table: Map<Key, Value>,
  key: Key,
  make: () => NoInfer<Value>,
  most: number,
): Value | undefined;
export function entryOf<Key, Value>(table: Map<Key, Value>, key: Key, make: () => Value, most = Infinity) {
  let entry = table.get(key);
  if (entry === undefined && table.size < most) table.set(key, (entry = make()));
  return entry;
}

/** The groups in the order of their first members. */
export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) entryOf(groups, keyOf(item), () => []).push(item);
  return [...groups.values()];
}
