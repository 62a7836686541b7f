local fib
fib = function(n)
  if n >= 2 then return fib(n - 1) + fib(n - 2) end
  return n
end
io.write(fib(31), "\n")
