const OF_OBJECTS: readonly never[] = [undefined as never].slice(1);

/** To V8, `[]` is a list of integers, and code that then meets objects in it is compiled again, to be slower for good. */
export const emptyList = <Item>(): Item[] => OF_OBJECTS.slice();
