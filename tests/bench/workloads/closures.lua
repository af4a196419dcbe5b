local function compose(f, g) return function(x) return f(g(x)) end end
local function adder(n) return function(x) return x + n end end
local function chain(n)
  if n == 0 then return function(x) return x end end
  return compose(adder(n), chain(n - 1))
end
local sum = 0
for i = 300000, 1, -1 do sum = sum + chain(20)(i) end
print(sum)
