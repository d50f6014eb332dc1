/** Reads a scan as a walk over the map of conditions. */

import type { Token } from "../../common/protocol";

export interface Move {
  from: string;
  to: string;
  token: Token;
  /** The token's place in the scan. */
  index: number;
}

/** A move for each token whose action changed the condition. */
export function movesOf(tokens: Token[]): Move[] {
  return tokens.flatMap((token, index) => {
    const to = token.next ?? tokens[index + 1]?.condition ?? token.condition;
    return to === token.condition ? [] : { from: token.condition, to, token, index };
  });
}
