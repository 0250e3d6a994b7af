-- Every NaN is packed alike.
for _, nan in ipairs { 0 / 0, -(0 / 0), (string.unpack(">d", "\127\248\0\0\0\0\0\1")) } do
  assert(string.pack(">df", nan, nan) == "\255\248\0\0\0\0\0\0\255\192\0\0")
end
print(#string.pack("n", 0 / 0)) --> 8
