// The server notes where it listens, so that `donabe login` can print a link that leads there.

import * as z from "zod";
import { orUndefined } from "../base/errors.js";
import type { Repository } from "../git/repository.js";
import { readState, writeState } from "../git/state-files.js";

export const addressFile = "address.json";

const addressSchema = z.object({
  origin: z.string(),
  /** Whether writers are known to reach it there, whatever the `url` setting says. */
  isCertain: z.boolean(),
});
type LastAddress = z.infer<typeof addressSchema>;

export const lastAddressOf = (repository: Repository): LastAddress | undefined =>
  orUndefined(() => readState(repository, addressFile, addressSchema));

/** A checkout that cannot be written to is still served. */
export function noteAddress(repository: Repository, address: LastAddress): void {
  if (JSON.stringify(lastAddressOf(repository)) !== JSON.stringify(address))
    orUndefined(() => writeState(repository, addressFile, address));
}
