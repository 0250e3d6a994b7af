import { sha1 } from "@noble/hashes/legacy.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import type { NativeCall } from "../interpreter/calling/native-call.js";
import type { Outcome } from "../interpreter/control/suspension.js";
import { Price } from "../runtime/prices.js";
import { pay } from "../runtime/running.js";
import { toBytes } from "../runtime/strings.js";
import { inPortions } from "../stdlib/portions.js";

/** The SHA-1 of a byte string, in hexadecimal. */
export const digestOf = (text: string): string => bytesToHex(sha1(toBytes(text)));

/** The same for a script, which pays for it. */
export function paidDigestOf(call: NativeCall, text: string): Outcome {
  const hash = sha1.create();
  pay(Price.service);
  return inPortions(
    call,
    text.length,
    Price.byte,
    (start, end) => void hash.update(toBytes(text.slice(start, end))),
    () => bytesToHex(hash.digest()),
  );
}
