local function build(depth)
  if depth == 0 then return nil end
  return { build(depth - 1), build(depth - 1) }
end
local function size(tree)
  if not tree then return 0 end
  return 1 + size(tree[1]) + size(tree[2])
end
local kept, sum = build(18), 0
for _ = 1, 400 do sum = sum + size(build(14)) end
print(sum + size(kept))
