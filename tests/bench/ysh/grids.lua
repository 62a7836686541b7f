local function distance(a, b)
  local previous = {}
  for j = 0, #b do previous[j + 1] = j end
  for i = 1, #a do
    local current = {i}
    for j = 1, #b do
      local best = previous[j] + (a:byte(i) == b:byte(j) and 0 or 1)
      if previous[j + 1] + 1 < best then best = previous[j + 1] + 1 end
      if current[j] + 1 < best then best = current[j] + 1 end
      current[j + 1] = best
    end
    previous = current
  end
  return previous[#previous]
end
local a, b = {}, {}
for i = 0, 599 do a[i + 1], b[i + 1] = i * i % 97, i * 31 % 89 end
print(distance(table.concat(a), table.concat(b)))
