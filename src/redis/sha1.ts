import { sha1 } from "@noble/hashes/legacy.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import type { NativeCall } from "../interpreter/calling/native-call.js";
import type { Outcome } from "../interpreter/control/suspension.js";
import { toBytes } from "../runtime/strings.js";
import { inPortions } from "../stdlib/portions.js";

const UNITS_PER_HASH = 1024;
const UNITS_PER_BYTE = 3;

/** The SHA-1 of a byte string, in hexadecimal. */
export const digestOf = (text: string): string => bytesToHex(sha1(toBytes(text)));

/** The same for a script, which pays for it. */
export function paidDigestOf(call: NativeCall, text: string): Outcome {
  const hash = sha1.create();
  call.toil(UNITS_PER_HASH + UNITS_PER_BYTE * text.length);
  return inPortions(
    call,
    text.length,
    (start, end) => void hash.update(toBytes(text.slice(start, end))),
    () => bytesToHex(hash.digest()),
  );
}
