// Controls, and the characters that reorder or hide text on a screen.
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

/** Text from outside, made harmless for a terminal or a line of a log. */
export const printable = (text: string): string =>
  text.replace(UNPRINTABLE, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);

/** Bounds a sender's text before it goes into a reason. */
export const clip = (text: string, most = 255): string => (text.length > most ? `${text.slice(0, most)}...` : text);

/** A dial that fails at each of a host's addresses has a code, and no message. */
export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message || (error as NodeJS.ErrnoException).code || error.name : String(error);
