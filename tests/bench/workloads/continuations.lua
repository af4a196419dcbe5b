local function fib(n, k)
  if n < 2 then return k(n) end
  return fib(n - 1, function(a) return fib(n - 2, function(b) return k(a + b) end) end)
end
local function church(n)
  if n == 0 then return function() return function(x) return x end end end
  local fewer = church(n - 1)
  return function(f) return function(x) return f(fewer(f)(x)) end end
end
local many, sum = church(50), 0
for i = 150000, 1, -1 do sum = many(function(x) return x + i end)(sum) % 1000003 end
print(fib(33, function(n) return n end) + sum)
