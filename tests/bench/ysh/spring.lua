local step, place, speed, energy, turns = 0.001, 1.0, 0.0, 0.0, 0
while turns < 2000000 do
  speed = speed - place * step
  place = place + speed * step
  energy = energy + (place * place + speed * speed) / 2
  turns = turns + 1
end
print(math.floor(energy))
