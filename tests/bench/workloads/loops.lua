local sum = 0
for i = 1, 6000 do
  for j = 1, 6000 do sum = (sum + i * j) % 1000003 end
end
print(sum)
