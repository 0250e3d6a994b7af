-- Arrays: a sieve, a matrix product, and the edit distance of two sequences.
local function countPrimes(limit)
  local isPrime, count = {}, 0
  for n = 2, limit do isPrime[n] = true end
  for n = 2, limit do
    if isPrime[n] then
      count = count + 1
      for multiple = n + n, limit, n do isPrime[multiple] = false end
    end
  end
  return count
end

local function traceOfSquare(size)
  local matrix, square, trace = {}, {}, 0
  for i = 1, size do
    matrix[i] = {}
    for j = 1, size do matrix[i][j] = (i * j) % 7 end
  end
  for i = 1, size do
    local row, output = matrix[i], {}
    for j = 1, size do
      local sum = 0
      for k = 1, size do sum = sum + row[k] * matrix[k][j] end
      output[j] = sum
    end
    square[i] = output
    trace = trace + output[i]
  end
  return trace
end

local function editDistance(size)
  local a, b, previous = {}, {}, {}
  for i = 1, size do a[i], b[i] = i * i % 5, i * 3 % 7 end
  for j = 1, size + 1 do previous[j] = j - 1 end
  for i = 1, size do
    local current = { i }
    for j = 1, size do
      local best = previous[j] + (a[i] == b[j] and 0 or 1)
      if previous[j + 1] + 1 < best then best = previous[j + 1] + 1 end
      if current[j] + 1 < best then best = current[j] + 1 end
      current[#current + 1] = best
    end
    previous = current
  end
  return previous[size + 1]
end

local result = countPrimes(2000000) + traceOfSquare(200) + editDistance(1300)
assert(result == 598666, result)
