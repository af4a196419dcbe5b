local seed, hits = 1, 0
local function next_number()
  seed = (seed * 1103 + 12345) % 1000003
  return seed
end
local function times(count, action)
  for _ = 1, count do action() end
end
local function count()
  local odd = 0
  times(8000000, function()
    if next_number() % 2 == 1 then odd = odd + 1 end
    if next_number() < 500000 then hits = hits + 1 end
  end)
  return odd
end
local odd = count()
print(odd + hits)
