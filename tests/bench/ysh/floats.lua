local inside = 0
for row = 0, 219 do
  for column = 0, 219 do
    local cx, cy = column / 110 - 1.5, row / 110 - 1.0
    local x, y, turns = 0.0, 0.0, 0
    while turns < 50 and x * x + y * y <= 4.0 do
      x, y = x * x - y * y + cx, 2.0 * x * y + cy
      turns = turns + 1
    end
    if turns == 50 then inside = inside + 1 end
  end
end
print(inside)
