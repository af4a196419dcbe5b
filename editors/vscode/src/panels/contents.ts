/** What a panel shows, and what it asks of the editor around it. Nothing in this folder knows which editor that is. */

import type { Place, Proof, Steps } from "../protocol";

export type Contents = { steps: Steps; canDerive: boolean } | { proof: Proof };

/** New contents, or the reason why the source has none now. */
export type Update = { contents: Contents; isEdit: boolean } | { notice: string };

export type Request = { highlight: Place | null } | { copy: "text" | "latex" } | { deriveStep: number };

export type Ask = (request: Request) => void;
