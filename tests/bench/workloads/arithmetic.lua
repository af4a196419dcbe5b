local floor = math.floor
local function collatz(n)
  local steps = 0
  while n ~= 1 do
    if n % 2 == 0 then n = floor(n / 2) else n = 3 * n + 1 end
    steps = steps + 1
  end
  return steps
end
local sum = 0
for i = 1, 300000 do sum = (sum * 31 + collatz(i)) % 1000000007 end
print(sum)
