export function withoutByteOrderMark(bytes: string): string {
  return bytes.startsWith("\xef\xbb\xbf") ? bytes.slice(3) : bytes;
}

/**
 * Source without a byte-order mark, and without a first line that starts with `opener`. The line's
 * break stays, to keep the numbering, unless a binary chunk follows.
 */
export function withoutPreamble(bytes: string, opener: "#" | "#!"): string {
  const source = withoutByteOrderMark(bytes);
  return source.startsWith(opener) ? source.replace(/^[^\r\n]*(?:\r?\n(?=\x1b))?/, "") : source;
}
