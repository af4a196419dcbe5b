local function grow(depth)
  if depth == 0 then return { tag = "x" } end
  local number = { tag = "num", depth }
  if depth % 3 == 0 then return { tag = "mul", grow(depth - 1), number } end
  if depth % 3 == 1 then return { tag = "add", grow(depth - 1), { tag = "neg", number } } end
  return { tag = "add", grow(depth - 1), grow(depth - 1) }
end
local function eval(e, x)
  local tag = e.tag
  if tag == "num" then return e[1]
  elseif tag == "x" then return x
  elseif tag == "add" then return eval(e[1], x) + eval(e[2], x)
  elseif tag == "mul" then return eval(e[1], x) * eval(e[2], x) % 1009
  else return 1009 - eval(e[1], x) end
end
local program, sum = grow(24), 0
for x = 8000, 1, -1 do sum = sum + eval(program, x) end
print(sum)
