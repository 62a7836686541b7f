local function is_safe(columns, column)
  local row = #columns + 1
  for other, taken in ipairs(columns) do
    if taken == column or taken - column == row - other or column - taken == row - other then
      return false
    end
  end
  return true
end
local function solve(columns, size)
  if #columns == size then return 1 end
  local found = 0
  for column = 0, size - 1 do
    if is_safe(columns, column) then
      columns[#columns + 1] = column
      found = found + solve(columns, size)
      columns[#columns] = nil
    end
  end
  return found
end
print(solve({}, 10))
