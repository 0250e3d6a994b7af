-- dialect: lua54
local function refusal(source) return (select(2, load(source, "=s"))) end
print(refusal([[x = "a\qb"]])) --> s:1: invalid escape sequence near '"a\q'
print(refusal([[x = "\256"]])) --> s:1: decimal escape too large near '"\256"'
print(refusal([[x = "\xg0"]])) --> s:1: hexadecimal digit expected near '"\xg'
print(refusal([[x = "\u{80000000}"]])) --> s:1: UTF-8 value too large near '"\u{80000000'
print(refusal([[x = "\u{41"]])) --> s:1: missing '}' near '"\u{41"'
print(refusal("x = [=a")) --> s:1: invalid long string delimiter near '[='
print(refusal("\nx = [[a\n")) --> s:3: unfinished long string (starting at line 2) near <eof>
print(refusal("--[==[a]]\n")) --> s:2: unfinished long comment (starting at line 1) near <eof>
