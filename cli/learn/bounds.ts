/** What learning may hold. Traffic past a bound is not learned, and so is listed as suspect. */

export const MAX_PEERS = 1000;
export const MAX_PEER_ADDRESSES = 64;
/** Outside S6a. With its eight, they fit MessageRate's list. */
export const MAX_COMMANDS = 240;
export const MAX_REALMS = 4000;
/** For one realm. */
export const MAX_PLMNS = 256;
export const MAX_HUBS = 64;

export const MAX_SUSPECT_GROUPS = 200;
/** For one countermeasure, command and realm. */
export const MAX_SUSPECT_REASONS = 5;
export const MAX_SUSPECT_FRAMES = 10;
