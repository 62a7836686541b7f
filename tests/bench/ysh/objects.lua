local methods = {
  deposit = function(self, amount) self.balance = self.balance + amount end,
  fee = function(self) return self.balance % 7 end,
}
local prototype, total = {__index = methods}, 0
for i = 0, 700000 - 1 do
  local account = setmetatable({id = i, balance = 0}, prototype)
  account:deposit(i)
  account:deposit(3)
  total = total + account:fee()
end
io.write(total, "\n")
