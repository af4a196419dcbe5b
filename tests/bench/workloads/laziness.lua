local function delay(compute)
  local value
  return function()
    if compute then value, compute = compute(), nil end
    return value
  end
end
local function from(n) return { n, delay(function() return from(n + 1) end) } end
local function without(p, s)
  if s[1] % p == 0 then return without(p, s[2]()) end
  return { s[1], delay(function() return without(p, s[2]()) end) }
end
local function prime(n, s)
  if n == 0 then return s[1] end
  return prime(n - 1, without(s[1], s[2]()))
end
print(prime(2500, from(2)))
