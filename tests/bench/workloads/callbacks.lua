local function scaler(k, c) return function(x) return (x * k + c) % 65521 end end
local function twice(f) return function(x) return f(f(x)) end end
local function counter(step)
  local n = 0
  return function() n = n + step return n end
end
local sum = 1
for i = 5000000, 1, -1 do
  local f = twice(scaler(i % 7 + 1, i))
  local tick = counter(i % 3)
  local add = function(a) return function(b) return a + b end end
  sum = add(f(sum))(tick() + tick())
end
print(sum)
