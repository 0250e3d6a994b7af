-- A small language, end to end: scanner, Pratt parser, constant folder, code generator and stack machine.

local SOURCE = [[
  fun gcd(a, b) { while (b != 0) { let rest = a % b; a = b; b = rest; } return a; }
  fun collatz(n) {
    let steps = 0;
    while (n != 1) {
      if (n % 2 == 0) { n = n / 2; } else { n = 3 * n + 1; }
      steps = steps + 1;
    }
    return steps;
  }
  fun choose(n, k) { # Pascal's rule
    if (k == 0 or k == n) { return 1; }
    return choose(n - 1, k - 1) + choose(n - 1, k);
  }
  fun main(limit) {
    let total = 0 * (4 + 5);
    let i = 1;
    while (i <= limit and not (total < 0)) {
      total = total + collatz(i) + gcd(i * (2 * 3 + 1), 360) - -1;
      i = i + 1;
    }
    return total + choose(7, 3);
  }
]]

local function set(words)
  local members = {}
  for word in words:gmatch("%S+") do members[word] = true end
  return members
end

-- Scanner

local KEYWORDS = set("fun let if else while return and or not")
local PAIRS = set("== != <= >=")

local function scan(text)
  local tokens, position, line = {}, 1, 1
  local function add(kind, value, length)
    table.insert(tokens, { kind = kind, value = value, line = line })
    position = position + length
  end
  while position <= #text do
    local character = text:sub(position, position)
    if character == "\n" then
      line, position = line + 1, position + 1
    elseif character == " " then
      position = position + 1
    elseif character == "#" then
      position = text:find("\n", position, true)
    elseif character:find("%d") then
      local digits = text:match("^%d+", position)
      add("number", tonumber(digits), #digits)
    elseif character:find("[%a_]") then
      local word = text:match("^[%w_]+", position)
      add(KEYWORDS[word] and word or "name", word, #word)
    elseif PAIRS[text:sub(position, position + 1)] then
      add(text:sub(position, position + 1), nil, 2)
    else
      add(character, nil, 1)
    end
  end
  add("end", nil, 0)
  return tokens
end

-- Parser

local PRECEDENCE = {
  ["or"] = 1, ["and"] = 2,
  ["=="] = 3, ["!="] = 3, ["<"] = 3, ["<="] = 3, [">"] = 3, [">="] = 3,
  ["+"] = 4, ["-"] = 4, ["*"] = 5, ["/"] = 5, ["%"] = 5,
}

local Parser = {}
Parser.__index = Parser

function Parser.new(tokens) return setmetatable({ tokens = tokens, position = 1 }, Parser) end

function Parser:peek(ahead) return self.tokens[self.position + (ahead or 0)].kind end

function Parser:advance()
  self.position = self.position + 1
  return self.tokens[self.position - 1]
end

function Parser:accept(kind) return self:peek() == kind and self:advance() end

function Parser:expect(kind)
  return self:accept(kind) or error(("line %d: %s expected"):format(self:advance().line, kind))
end

function Parser:list(readItem)
  local items = {}
  self:expect("(")
  if not self:accept(")") then
    repeat items[#items + 1] = readItem(self) until not self:accept(",")
    self:expect(")")
  end
  return items
end

function Parser:operand()
  local token = self:advance()
  if token.kind == "number" then
    return { kind = "number", value = token.value }
  elseif token.kind == "-" or token.kind == "not" then
    return { kind = "unary", operator = token.kind, operand = self:operand() }
  elseif token.kind == "(" then
    local inner = self:expression()
    self:expect(")")
    return inner
  elseif self:peek() == "(" then
    return { kind = "call", name = token.value, arguments = self:list(self.expression) }
  end
  return { kind = "variable", name = token.value }
end

function Parser:expression(floor)
  local left = self:operand()
  while (PRECEDENCE[self:peek()] or 0) > (floor or 0) do
    local operator = self:advance().kind
    local right = self:expression(PRECEDENCE[operator])
    left = { kind = "binary", operator = operator, left = left, right = right }
  end
  return left
end

function Parser:block()
  local statements = {}
  self:expect("{")
  while not self:accept("}") do statements[#statements + 1] = self:statement() end
  return { kind = "block", statements = statements }
end

function Parser:statement()
  if self:accept("if") then
    local node = { kind = "if", condition = self:operand(), body = self:block() }
    if self:accept("else") then node.otherwise = self:block() end
    return node
  elseif self:accept("while") then
    return { kind = "while", condition = self:operand(), body = self:block() }
  end
  local node
  if self:accept("return") then
    node = { kind = "return", value = self:expression() }
  else
    local declares = self:accept("let")
    local name = self:expect("name").value
    self:expect("=")
    node = { kind = "assign", name = name, declares = declares, value = self:expression() }
  end
  self:expect(";")
  return node
end

function Parser:program()
  local functions = {}
  while self:accept("fun") do
    local name = self:expect("name").value
    local parameters = self:list(function() return self:expect("name").value end)
    functions[name] = { parameters = parameters, body = self:block() }
  end
  self:expect("end")
  return functions
end

-- Constant folder

local function truth(condition) return condition and 1 or 0 end

local OPERATORS = {
  ["+"] = function(a, b) return a + b end,
  ["-"] = function(a, b) return a - b end,
  ["*"] = function(a, b) return a * b end,
  ["/"] = function(a, b) return a // b end,
  ["%"] = function(a, b) return a % b end,
  ["=="] = function(a, b) return truth(a == b) end,
  ["!="] = function(a, b) return truth(a ~= b) end,
  ["<"] = function(a, b) return truth(a < b) end,
  ["<="] = function(a, b) return truth(a <= b) end,
  [">"] = function(a, b) return truth(a > b) end,
  [">="] = function(a, b) return truth(a >= b) end,
  ["and"] = function(a, b) return truth(a ~= 0 and b ~= 0) end,
  ["or"] = function(a, b) return truth(a ~= 0 or b ~= 0) end,
}

local function fold(node)
  for key, child in pairs(node) do
    if type(child) == "table" then node[key] = fold(child) end
  end
  if node.kind == "binary" and node.left.kind == "number" and node.right.kind == "number" then
    return { kind = "number", value = OPERATORS[node.operator](node.left.value, node.right.value) }
  end
  return node
end

-- Code generator

local Emitter = {}
Emitter.__index = Emitter

function Emitter:emit(operation, argument, extra)
  self.code[#self.code + 1] = { operation = operation, argument = argument, extra = extra }
  return self.code[#self.code]
end

function Emitter:declare(name)
  self.slotCount = self.slotCount + 1
  self.slots[name] = self.slotCount
end

function Emitter:visit(node) return self[node.kind](self, node) end

function Emitter:number(node) self:emit("push", node.value) end

function Emitter:variable(node) self:emit("load", assert(self.slots[node.name], node.name)) end

function Emitter:unary(node)
  self:emit("push", 0)
  self:visit(node.operand)
  self:emit("apply", OPERATORS[node.operator == "-" and "-" or "=="])
end

function Emitter:binary(node)
  self:visit(node.left)
  self:visit(node.right)
  self:emit("apply", OPERATORS[node.operator])
end

function Emitter:call(node)
  for _, argument in ipairs(node.arguments) do self:visit(argument) end
  self:emit("call", node.name, #node.arguments)
end

function Emitter:block(node)
  for _, statement in ipairs(node.statements) do self:visit(statement) end
end

function Emitter:assign(node)
  self:visit(node.value)
  if node.declares then self:declare(node.name) end
  self:emit("store", self.slots[node.name])
end

Emitter["if"] = function(self, node)
  self:visit(node.condition)
  local skip = self:emit("branch")
  self:visit(node.body)
  local leave = node.otherwise and self:emit("jump")
  skip.argument = #self.code + 1
  if leave then
    self:visit(node.otherwise)
    leave.argument = #self.code + 1
  end
end

Emitter["while"] = function(self, node)
  local top = #self.code + 1
  self:visit(node.condition)
  local leave = self:emit("branch")
  self:visit(node.body)
  self:emit("jump", top)
  leave.argument = #self.code + 1
end

Emitter["return"] = function(self, node)
  self:visit(node.value)
  self:emit("return")
end

local function compile(text)
  local program = {}
  for name, definition in pairs(Parser.new(scan(text)):program()) do
    local emitter = setmetatable({ code = {}, slots = {}, slotCount = 0 }, Emitter)
    for _, parameter in ipairs(definition.parameters) do emitter:declare(parameter) end
    emitter:visit(fold(definition.body))
    program[name] = emitter.code
  end
  return program
end

-- Stack machine

local function run(program, name, locals)
  local code, stack, top, counter = program[name], {}, 0, 1
  while true do
    local instruction = code[counter]
    local operation, argument = instruction.operation, instruction.argument
    counter = counter + 1
    if operation == "load" then
      top = top + 1
      stack[top] = locals[argument]
    elseif operation == "push" then
      top = top + 1
      stack[top] = argument
    elseif operation == "apply" then
      top = top - 1
      stack[top] = argument(stack[top], stack[top + 1])
    elseif operation == "store" then
      locals[argument], top = stack[top], top - 1
    elseif operation == "branch" then
      if stack[top] == 0 then counter = argument end
      top = top - 1
    elseif operation == "jump" then
      counter = argument
    elseif operation == "call" then
      local first = top - instruction.extra + 1
      stack[first] = run(program, argument, table.move(stack, first, top, 1, {}))
      top = first
    else
      return stack[top]
    end
  end
end

local result = 0
for round = 1, 400 do result = result + run(compile(SOURCE), "main", { 5 + round % 16 }) end
assert(result == 84550, result)
