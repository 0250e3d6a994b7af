import { sha1 } from "@noble/hashes/legacy.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { toBytes } from "../runtime/strings.js";
import { pay, Price, type NativeCall, type Outcome } from "../stdlib/native.js";
import { inPortions } from "../stdlib/portions.js";

/** The SHA-1 of a byte string, in hexadecimal. */
export const digestOf = (text: string): string => bytesToHex(sha1(toBytes(text)));

/** As `digestOf`, but it pays and may pause. */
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
