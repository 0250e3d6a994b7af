-- A hand-written JSON parser, which reads one character at a time through short methods.
local Reader = {}
Reader.__index = Reader

function Reader.new(text)
  local reader = setmetatable({ text = text, position = 0, line = 1 }, Reader)
  reader:advance()
  return reader
end

function Reader:advance()
  if self.current == "\n" then self.line = self.line + 1 end
  self.position = self.position + 1
  self.current = self.position <= #self.text and self.text:sub(self.position, self.position) or nil
end

function Reader:accept(character)
  if self.current ~= character then return false end
  self:advance()
  return true
end

function Reader:expect(character)
  if not self:accept(character) then error(("line %d: '%s' expected"):format(self.line, character)) end
end

function Reader:isSpace() return self.current == " " or self.current == "\n" or self.current == "\t" end
function Reader:isDigit() return self.current ~= nil and self.current >= "0" and self.current <= "9" end
function Reader:skipSpace() while self:isSpace() do self:advance() end end

function Reader:word(word, value)
  for index = 1, #word do self:expect(word:sub(index, index)) end
  return value
end

function Reader:number()
  local start = self.position
  self:accept("-")
  while self:isDigit() or self.current == "." do self:advance() end
  return tonumber(self.text:sub(start, self.position - 1))
end

function Reader:string()
  self:expect('"')
  local start = self.position
  while not self:accept('"') do self:advance() end
  return self.text:sub(start, self.position - 2)
end

function Reader:items(closer, add)
  local result = {}
  self:skipSpace()
  if self:accept(closer) then return result end
  repeat add(self, result) until not self:accept(",")
  self:expect(closer)
  return result
end

function Reader:element(list) list[#list + 1] = self:value() end

function Reader:member(object)
  local key = self:value()
  self:expect(":")
  object[key] = self:value()
end

function Reader:value()
  self:skipSpace()
  local value
  if self.current == '"' then value = self:string()
  elseif self:accept("{") then value = self:items("}", self.member)
  elseif self:accept("[") then value = self:items("]", self.element)
  elseif self.current == "t" then value = self:word("true", true)
  elseif self.current == "f" then value = self:word("false", false)
  else value = self:number() end
  self:skipSpace()
  return value
end

local rows = {}
for index = 1, 200 do
  local row = '{"id": %d, "name": "item %d", "price": %.2f, "tags": ["a", "b"], "sold": %s}'
  rows[index] = row:format(index, index, index / 4, index % 2 == 0)
end
local text, total = "[\n" .. table.concat(rows, ",\n") .. "\n]", 0
for _ = 1, 60 do
  for _, row in ipairs(Reader.new(text):value()) do total = total + row.id + #row.tags end
end
assert(total == 1230000, total)
