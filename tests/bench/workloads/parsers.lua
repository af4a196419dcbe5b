local function cond(accepts)
  return function(s, at)
    local c = s:byte(at)
    if c and accepts(c) then return c, at + 1 end
  end
end
local function const(wanted) return cond(function(c) return c == wanted end) end
local function map(p, f)
  return function(s, at)
    local value, rest = p()(s, at)
    if rest then return f(value), rest end
  end
end
local function both(l, r)
  return function(s, at)
    local first, middle = l()(s, at)
    if not middle then return end
    local second, rest = r()(s, middle)
    if rest then return { first, second }, rest end
  end
end
local function either(l, r)
  return function(s, at)
    local value, rest = l()(s, at)
    if rest then return value, rest end
    return r()(s, at)
  end
end
local digit = map(function() return cond(function(c) return c >= 48 and c <= 57 end) end, function(c) return c - 48 end)
local function after(c, p)
  return map(function() return both(function() return const(c) end, p) end, function(pair) return pair[2] end)
end
local sum
sum = either(function()
  return map(function()
    return both(function() return digit end, function() return after(43, function() return sum end) end)
  end, function(pair) return pair[1] + pair[2] end)
end, function() return digit end)
local total = 0
for _ = 1, 40000 do total = total + sum("1+2+3+4+5+6+7+8+9+1+2+3+4+5+6+7+8+9", 1) end
print(total)
