local function counter(step)
  local count = 0
  return function()
    count = count + step
    return count
  end
end
local function apply(f, times)
  local last = 0
  for _ = 1, times do last = f() end
  return last
end
local total = 0
for i = 0, 200000 - 1 do total = total + apply(counter(i % 7), 6) end
print(total)
