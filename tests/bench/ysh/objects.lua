local Point, Tally = {}, {}
Point.__index, Tally.__index = Point, Tally
function Point:moved(step)
  return setmetatable({x = self.x + step, y = self.y - math.floor(step / 2)}, Point)
end
function Point:distance() return math.abs(self.x) + math.abs(self.y) end
function Tally:record(value)
  self.count = self.count + 1
  if value > self.most then self.most = value end
end
local point, tally = setmetatable({x = 0, y = 0}, Point), setmetatable({count = 0, most = 0}, Tally)
for turn = 0, 500000 - 1 do
  point = point:moved(turn % 9)
  tally:record(point:distance())
end
print(tally.count .. " " .. tally.most)
