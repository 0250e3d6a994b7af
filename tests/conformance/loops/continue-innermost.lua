local seen, n = "", 0
::outer:: for _ = 1, 2 do
  for i = 1, 3 do if i == 2 then continue end seen ..= i end
  for _, letter in { "a", "b" } do if letter == "a" then continue end seen ..= letter end
end
print(seen) --> 13b13b
while n < 3 do n += 1 if n < 3 then continue end print(n) end --> 3
repeat
  local done = n == 5
  n += 1
  if n < 9 then continue end
  local unread = error("skipped")
until done
print(n) --> 6
