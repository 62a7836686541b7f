# bats starts its own scripts with `env bash`, so they all run on the candidate. One test fails on
# purpose, for the stack trace that bats builds with its DEBUG trap.
bats --version
bats --count .
bats --tap .
echo "status $?"
bats --formatter tap13 --filter 'run' suite.bats
bats --tap --filter-tags quick --trace suite.bats
bats --tap --print-output-on-failure --filter 'fails' suite.bats
test $? = 1
