local VAR, LAM, APP = 1, 2, 3
local function shift(t, by, from)
  if t[1] == VAR then return t[2] >= from and { VAR, t[2] + by } or t end
  if t[1] == LAM then return { LAM, shift(t[2], by, from + 1) } end
  return { APP, shift(t[2], by, from), shift(t[3], by, from) }
end
local function subst(t, depth, s)
  if t[1] == LAM then return { LAM, subst(t[2], depth + 1, s) } end
  if t[1] == APP then return { APP, subst(t[2], depth, s), subst(t[3], depth, s) } end
  if t[2] == depth then return shift(s, depth, 0) end
  return t[2] > depth and { VAR, t[2] - 1 } or t
end
local function normal(t)
  if t[1] == VAR then return t end
  if t[1] == LAM then return { LAM, normal(t[2]) } end
  local head = normal(t[2])
  if head[1] == LAM then return normal(subst(head[2], 0, normal(t[3]))) end
  return { APP, head, normal(t[3]) }
end
local function size(t)
  if t[1] == VAR then return 1 end
  if t[1] == LAM then return 1 + size(t[2]) end
  return 1 + size(t[2]) + size(t[3])
end
local function applied(n) return n == 0 and { VAR, 0 } or { APP, { VAR, 1 }, applied(n - 1) } end
local function numeral(n) return { LAM, { LAM, applied(n) } } end
local sum = 0
for i = 1500, 1, -1 do sum = sum + size(normal({ APP, numeral(4 + i % 3), numeral(3) })) end
print(sum)
