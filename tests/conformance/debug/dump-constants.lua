-- dialect: lua54
-- A `<const>` that the compiler can compute is no upvalue, so a dump keeps its value.
local function copy(original) return assert(load(string.dump(original))) end

local negative <const> = -1
local sum <const> = (negative + 4) * 2 // 1
local float <const> = 2 ^ 53 + 0.1 * 20
local third <const> = 1 / 3
local least <const> = 1 << 63
local mask <const> = ~0xF & 0xFF
local endless <const> = -1e308 * 10
print(copy(function() return negative, sum, least, mask end)()) --> -1	6	-9223372036854775808	240
print(copy(function() return float - 2 ^ 53, third == 1 / 3, endless end)()) --> 2.0	true	-inf

local nothing <const> = nil
local denial <const> = not nothing
local chosen <const> = nothing or denial and "a\n\"b"
print(copy(function() return nothing, denial, #chosen end)()) --> nil	true	4

-- The globals are still the first upvalue.
print(copy(function() return negative, type(sum) end)()) --> -1	number

-- These are computed as the chunk runs.
local zero <const> = -0.0
local quotient <const> = 1 // 0.0
local joined <const> = "a" .. "b"
local list <const> = {}
local function reads() return zero, quotient, joined, list, negative end
print(debug.getinfo(reads, "u").nups, copy(reads)() == _G) --> 4	true
print(pcall(load("local bad <const> = 1.5 | 1", "=chunk"))) --> false	chunk:1: number has no integer representation
