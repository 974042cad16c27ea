# cmd: run --timeout 0.3 {} 3
# exit: 3
# oracle: worked out from the rules of the language
[A] X <- X - 1
Y <- Y + 1
X <- X + 1
IF X != 0 GOTO A
