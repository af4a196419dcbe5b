local function range(i, j)
  local list = {}
  for x = i, j do list[#list + 1] = x end
  return list
end
local function map(list, f)
  local mapped = {}
  for i = 1, #list do mapped[i] = f(list[i]) end
  return mapped
end
local function filter(list, accepts)
  local kept = {}
  for i = 1, #list do
    if accepts(list[i]) then kept[#kept + 1] = list[i] end
  end
  return kept
end
local function reverse(list)
  local reversed, count = {}, #list
  for i = 1, count do reversed[i] = list[count + 1 - i] end
  return reversed
end
local function fold(value, list, f)
  for i = 1, #list do value = f(value, list[i]) end
  return value
end
local total = 0
for n = 4000, 1, -1 do
  local kept = filter(map(range(1, 1000), function(x) return x * n end), function(x) return x % 3 ~= 0 end)
  total = total + fold(0, reverse(kept), function(sum, x) return sum + x end)
end
print(total)
