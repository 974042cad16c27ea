# cmd: trace {} 1000000000000000 0 9
# oracle: worked out from the rules of the language
program move
[A] X2 <- X2 - 1
Y <- Y + 1
IF X2 != 0 GOTO A
end
Z10 <- MOVE(Z2, x)
