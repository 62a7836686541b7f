local amount, ways, odd = 200000, {}, {}
for total = 0, amount do ways[total] = 0 end
ways[0] = 1
for _, coin in ipairs({1, 2, 5, 10, 20, 50, 100, 200, 500, 1000}) do
  for total = coin, amount do ways[total] = (ways[total] + ways[total - coin]) % 1000003 end
end
for total = 0, amount do
  if ways[total] % 2 == 1 then odd[#odd + 1] = ways[total] end
end
print(ways[amount] .. " " .. #odd)
